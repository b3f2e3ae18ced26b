/** Previewing and sending an event. */

import { answer, api, on, renaming } from "../api/client";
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
  const call = api.POST("/api/days/{date}/events", { ...on(date.value), body: event });
  const doubts = ((await answer(call)).warnings ?? []).map(({ message }) => `. Check: ${message}`);
  if (live.value) confirmWith(`Sent: ${describe(event, live.value)}${doubts.join("")}`);
  if (task.value !== form) return;
  closeTask();
  // The repair takes the place of the selection's details.
  selection.value = null;
}

export function preview(event: DayEvent): Promise<Plan> {
  const call = api.POST("/api/days/{date}/preview", {
    ...on(date.value),
    body: { events: [event] },
  });
  return answer(call).catch(renaming((field) => field.replace(/^events\[0]\.?/, "")));
}
