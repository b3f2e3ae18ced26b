/** The crews and hospitals that are waiting to be told, over every day in play. */

import { computed, signal } from "@preact/signals";
import { problemsOf } from "../api/client";
import type { Problem, ToTell } from "../api/types";
import { keyOf, type Live, type Thing } from "../model/days";
import { instant } from "../model/time";
import { date } from "../state/address";
import { board } from "../state/board";
import { visiting } from "../state/focus";
import { days, presentDays } from "../state/live";
import { nameOf } from "../state/names";
import { pageDate } from "../state/present";
import { may } from "../state/session";
import { confirmWith } from "../state/toast";
import { recordTold } from "./record";

export interface Call extends ToTell {
  key: string;
  day: Live;
  about: Thing;
}

/** By call: the place in the log of its `told`. It is off the list before a plan says so. */
const made = signal<Record<string, number>>({});
/** The key of the call that the user has picked out. */
export const picked = signal("");
export const refusal = signal<Problem[]>([]);

/** Soonest first. A later day counts even while none of its crews is on the board. */
export const calls = computed((): Call[] => {
  const later = date.value ? [] : presentDays.value.filter((day) => day.date > pageDate.value);
  const dates = new Set([...board.value, ...later].map((day) => day.date));
  return [...dates]
    .flatMap((each) => days.value[each] ?? [])
    .flatMap((day) => day.plan.to_tell.map((line) => callOf(line, day)))
    .filter(({ key, day }) => day.plan.seq >= (made.value[key] ?? 0))
    .sort((a, b) => instant(a.due) - instant(b.due));
});

/** The one that the key marks. */
export const nextCall = computed(
  () => calls.value.find(({ key }) => key === picked.value) ?? calls.value[0],
);

export function mayTell(): boolean {
  return may("dispatcher") && !visiting.value;
}

/** Told of the version that the call was drawn from, whatever has been published since. */
export async function markTold({ key, day, about }: Call) {
  const setMade = (seq: number) => {
    made.value = { ...made.value, [key]: seq };
  };
  const who = `${about.kind === "request" ? "hospitals" : "crew"} of ${nameOf(about)}`;
  refusal.value = [];
  picked.value = "";
  setMade(Number.POSITIVE_INFINITY);
  try {
    setMade((await recordTold(day.plan, { [about.kind]: about.id })).seq);
    confirmWith(`Told: the ${who}`);
  } catch (error) {
    setMade(0);
    refusal.value = [
      { field: "", message: `not marked as told: the ${who}` },
      ...problemsOf(error),
    ];
  }
}

/** The whole plan of every day that has a call waiting. */
export async function markAllTold() {
  const plans = new Set(calls.value.map(({ day }) => day.plan));
  refusal.value = [];
  try {
    for (const plan of plans) await recordTold(plan);
    confirmWith("Told: everyone");
  } catch (error) {
    refusal.value = problemsOf(error);
  }
}

function callOf(line: ToTell, day: Live): Call {
  const kind = line.request ? "request" : "aircraft";
  const about: Thing = { kind, id: line.request ?? line.aircraft ?? "", date: day.date };
  return { ...line, key: keyOf(about), day, about };
}
