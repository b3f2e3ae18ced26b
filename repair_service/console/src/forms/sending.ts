/** Previewing and sending an event. */

import { answer, api, on, Refusal } from "../api/client";
import type { DayEvent, Plan } from "../api/types";
import { describe } from "../model/describe";
import { date } from "../state/address";
import { closeTask, selection, task } from "../state/focus";
import { live } from "../state/live";
import { confirmWith } from "../state/toast";

/** A form keeps one id, so sending it again after a lost answer applies it once. */
export function newEventId(): string {
  // `crypto.randomUUID` is missing from a page served without TLS.
  const words = crypto.getRandomValues(new Uint32Array(2));
  return `console-${[...words].map((word) => word.toString(36)).join("")}`;
}

export async function send(event: DayEvent) {
  const form = task.value;
  await answer(api.POST("/api/days/{date}/events", { ...on(date.value), body: event }));
  confirmWith(`Sent: ${describe(event, date.value, live.value?.log ?? [])}`);
  if (task.value !== form) return;
  closeTask();
  // The repair takes the place of the selection's details.
  selection.value = null;
}

export async function preview(event: DayEvent): Promise<Plan> {
  const body = { events: [event] };
  try {
    return await answer(api.POST("/api/days/{date}/preview", { ...on(date.value), body }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const own = (field: string) => field.replace(/^events\[0]\.?/, "");
    throw new Refusal(error.problems.map((each) => ({ ...each, field: own(each.field) })));
  }
}
