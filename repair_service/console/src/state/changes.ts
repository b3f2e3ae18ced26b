/** The last change to the board, which may have reached several of its days. */

import { computed } from "@preact/signals";
import { keyOf, type Live, type Thing } from "../model/days";
import { movedLegs } from "../model/legs";
import { instant } from "../model/time";
import { board, dayOn, mainDay } from "./board";
import { visiting } from "./focus";

/** Two repairs this close are one change, if they share an event or one led to the other. */
const TOGETHER_MS = 60_000;

/**
 * The whole days of the last change, or those being looked at, earliest first. Each has its latest
 * plan, but the `changes` of its last change: a routine report since then hides nothing.
 */
export const lastChanged = computed((): Live[] => {
  if (visiting.value) return visiting.value.plans.flatMap((plan) => dayOn(plan.date) ?? []);
  const published = ({ versions, lastChange }: Live) =>
    instant(versions.find(({ version }) => version === lastChange.version)?.published_at ?? "");
  const whole = board.value
    .flatMap(({ date }) => dayOn(date) ?? [])
    .map((day) => ({ ...day, plan: { ...day.plan, changes: day.lastChange.changes } }));
  const repaired = whole
    .filter(({ plan }) => plan.changes)
    .sort((a, b) => published(b) - published(a));
  const newest = repaired[0];
  if (!newest) return whole.filter(({ date }) => date === mainDay.value?.date);
  const ids = ({ plan }: Live) => plan.changes?.events.map(({ id }) => id) ?? [];
  const follows = ({ plan }: Live) =>
    plan.changes?.events.some(({ type }) => type === "previous_day_changed");
  const together = (day: Live) =>
    day === newest ||
    (published(newest) - published(day) < TOGETHER_MS &&
      (ids(day).some((id) => ids(newest).includes(id)) ||
        (follows(newest) && day.date < newest.date)));
  return repaired.filter(together).sort((a, b) => a.date.localeCompare(b.date));
});

/** The keys of the legs and requests that the last repair added, retimed or gave away. */
export const moved = computed(() => {
  const things = lastChanged.value.flatMap(({ date, plan }): Thing[] => [
    ...[...movedLegs(plan)].map((id): Thing => ({ kind: "leg", id, date })),
    ...(plan.changes?.requests ?? []).flatMap(({ request: id, to }): Thing[] =>
      to ? [{ kind: "request", id, date }] : [],
    ),
  ]);
  return new Set(things.map(keyOf));
});
