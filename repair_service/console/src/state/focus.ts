/** What the user is looking at: a selection, a form, or a plan other than the latest. */

import { batch, computed, effect, signal } from "@preact/signals";
import type { ComponentChild } from "preact";
import type { Plan } from "../api/types";
import { ridesIn } from "../model/rides";
import { date, page } from "./address";
import { live } from "./live";
import { token } from "./session";

export interface Selection {
  kind: "aircraft" | "request" | "airport" | "leg";
  id: string;
}

export const selection = signal<Selection | null>(null);
/** The open form. It is made once, so no new plan can reset what has been typed. */
export const task = signal<ComponentChild>(null);
/** A preview or an earlier version, drawn in place of the latest plan. */
export const visiting = signal<{ plan: Plan; why: "preview" | "past" } | null>(null);

export const shownPlan = computed(() => visiting.value?.plan ?? live.value?.plan);
export const rides = computed(() => ridesIn(shownPlan.value));

export function select(kind: Selection["kind"], id: string) {
  selection.value = isSelected(kind, id) ? null : { kind, id };
}

export function isSelected(kind: Selection["kind"], id: string): boolean {
  return selection.value?.kind === kind && selection.value.id === id;
}

/** Everything that the selection concerns, so that each view marks the same things. */
export const marked = computed(() => {
  const [aircraft, requests, legs] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const { kind, id = "" } = selection.value ?? {};
  for (const route of shownPlan.value?.routes ?? []) {
    for (const leg of route.legs) {
      const concerned =
        (kind === "aircraft" && route.aircraft === id) ||
        (kind === "request" && leg.patients.includes(id)) ||
        (kind === "airport" && [leg.from, leg.to].includes(id)) ||
        (kind === "leg" && leg.id === id);
      if (!concerned) continue;
      aircraft.add(route.aircraft);
      legs.add(leg.id);
      if (kind !== "request") for (const patient of leg.patients) requests.add(patient);
    }
  }
  if (kind === "aircraft") aircraft.add(id);
  if (kind === "request") requests.add(id);
  return { aircraft, requests, legs };
});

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
      selection.value = task.value = visiting.value = null;
    });
  });
}
