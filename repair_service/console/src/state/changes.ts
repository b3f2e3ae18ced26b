/** The last change to the board, which may have reached several of its days. */

import { computed } from "@preact/signals";
import { keyOf, type Live, type Thing } from "../model/days";
import { movedLegs } from "../model/legs";
import { instant } from "../model/time";
import { board, dayOn, mainDay } from "./board";
import { visiting } from "./focus";

/** Two repairs this close are one change, if they share an event or one led to the other. */
const TOGETHER_MS = 60_000;

/** The whole days that the last repair changed, or those being looked at, earliest first. */
export const lastChanged = computed((): Live[] => {
  if (visiting.value) return visiting.value.plans.flatMap((plan) => dayOn(plan.date) ?? []);
  const published = ({ versions }: Live) => instant(versions.at(-1)?.published_at ?? "");
  const repaired = board.value
    .flatMap((day) => (day.plan.changes && dayOn(day.date)) || [])
    .sort((a, b) => published(b) - published(a));
  const newest = repaired[0];
  if (!newest) return mainDay.value ? [mainDay.value] : [];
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
