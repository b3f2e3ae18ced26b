/** Previewing and sending an event. */

import { answer, api, on, Refusal, renaming } from "../api/client";
import type { DayEvent, Plan, Problem, Request } from "../api/types";
import { describe } from "../model/describe";
import { dayAndMonth } from "../model/time";
import { closeTask, selection, task } from "../state/focus";
import { days } from "../state/live";
import { pageDate } from "../state/present";
import { confirmWith } from "../state/toast";
import { addressed, type Delivery, dryRun } from "./routing";

/** A form keeps one id, so sending it again after a lost answer applies it once. */
export function newEventId(): string {
  // `crypto.randomUUID` is missing from a page served without TLS.
  const words = crypto.getRandomValues(new Uint32Array(2));
  return `console-${[...words].map((word) => word.toString(36)).join("")}`;
}

/** The days that each new patient has been sent to, by the event's id, answered or not. */
const tried = new Map<string, string[]>();

export async function send(event: DayEvent, route: () => Delivery | Promise<Delivery>) {
  const [form, delivery] = [task.value, await route()];
  const { dates, booking } = delivery;
  if (event.type === "request_added" || event.type === "option_chosen")
    await refuseSecondDay(event.id, event.request.id, dates);
  const { warnings = [] } = await deliver(event, delivery);
  const doubts = warnings.map(({ message }) => `Check: ${message}`);
  const day = days.value[dates[0] ?? ""] ?? Object.values(days.value)[0];
  const done = booking ? `Booked for ${dates.map(dayAndMonth).join()}` : "Sent";
  const sent = day ? `${done}: ${describe(event, day, pageDate.value)}` : done;
  confirmWith([sent, ...doubts].join(". "));
  if (task.value !== form) return;
  closeTask();
  // The repair takes the place of the selection's details.
  selection.value = null;
}

/** In one request, however many days it reaches. */
export function deliver(event: DayEvent, delivery: Delivery): Promise<{ warnings?: Problem[] }> {
  const [[date = ""], body] = [delivery.dates, addressed(event, delivery)];
  if (delivery.routed) return answer(api.POST("/api/events", { body }));
  if (delivery.booking && event.type === "request_added") return book(event.request, date);
  return answer(api.POST("/api/days/{date}/events", { ...on(date), body }));
}

export interface Preview extends Delivery {
  plans: Plan[];
}

/** A booking may be for a day that has no plan to preview yet. */
export async function preview(event: DayEvent, delivery: Delivery): Promise<Preview> {
  const reached = delivery.routed ? (await dryRun(event)).dates : delivery.dates;
  const dates = reached.filter((date) => !delivery.booking || days.value[date]);
  const body = { events: [addressed(event, delivery)] };
  const calls = dates.map((date) =>
    answer(api.POST("/api/days/{date}/preview", { ...on(date), body })),
  );
  const plans = await Promise.all(calls).catch(
    renaming((field) => field.replace(/^events\[0]\.?/, "")),
  );
  return { ...delivery, plans };
}

function book(request: Request, date: string) {
  const call = api.POST("/api/days/{date}/bookings", { ...on(date), body: request });
  return answer(call).catch(renaming((field) => field && `request.${field}`));
}

/** After a lost answer a new ranking may favour another day, which would fly the patient twice. */
async function refuseSecondDay(key: string, request: string, dates: string[]) {
  const earlier = (tried.get(key) ?? []).filter((date) => !dates.includes(date));
  for (const date of earlier) {
    const { requests } = await answer(api.GET("/api/days/{date}/draft", on(date)));
    const log = days.value[date] ? await answer(api.GET("/api/days/{date}/events", on(date))) : [];
    if (log.some(({ id }) => id === key) || requests.some(({ id }) => id === request)) {
      const message = `${request} did arrive the first time, and is in the plan of ${dayAndMonth(date)}`;
      throw new Refusal([{ field: "", message }]);
    }
  }
  tried.set(key, [...earlier, ...dates]);
}
