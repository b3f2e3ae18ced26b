/** What the user is looking at: a selection, a form, or a plan other than the latest. */

import { batch, effect, signal } from "@preact/signals";
import type { ComponentChild } from "preact";
import type { Plan } from "../api/types";
import { keyOf, type Thing } from "../model/days";
import { date, page, selection } from "./address";
import { token } from "./session";

export { selection };

/** The open form. It is made once, so no new plan can reset what has been typed. */
export const task = signal<ComponentChild>(null);
/** Previews or an earlier version, each drawn in place of its day's latest plan. */
export const visiting = signal<{ plans: Plan[]; why: "preview" | "past" } | null>(null);

export function select({ kind, id, date }: Thing) {
  selection.value = isSelected({ kind, id, date }) ? null : { kind, id, date };
}

export function isSelected(thing: Thing): boolean {
  return selection.value !== null && keyOf(selection.value) === keyOf(thing);
}

export function closeTask() {
  task.value = null;
}

/** Escape undoes one thing at a time, the nearest first. */
export function stepBack() {
  if (task.value) closeTask();
  else if (selection.value) selection.value = null;
  else visiting.value = null;
}

export function followFocus() {
  effect(() => {
    void [date.value, page.value, token.value];
    batch(() => {
      task.value = visiting.value = null;
    });
  });
}
