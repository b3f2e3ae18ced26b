/** The days that the Live page draws, and what it calls the things in them. */

import { computed } from "@preact/signals";
import { keyOf, type Live, requestsOf, type Thing } from "../model/days";
import { excerpt } from "../model/excerpt";
import { movedLegs } from "../model/legs";
import { instant, weekday } from "../model/time";
import { date } from "./address";
import { now } from "./clock";
import { visiting } from "./focus";
import { days, statuses } from "./live";
import { urgentOffer } from "./nightly";
import { pageDate, present, presentDates } from "./present";

/** Two days' repairs are one change if they are this close, and share an event or one caused the other. */
const TOGETHER_MS = 60_000;

/** A whole day, with any preview or earlier version in place of its plan. */
export function dayOn(when: string): Live | undefined {
  const [day, plan] = [days.value[when], visiting.value?.plans.find((each) => each.date === when)];
  return day && plan ? { ...day, plan } : day;
}

/** The chosen date alone, or else today and as much of other days as concerns the present. */
export const board = computed((): Live[] => {
  const dates = date.value ? [date.value] : presentDates.value;
  return dates.flatMap((when) => {
    const day = dayOn(when);
    if (!day) return [];
    const visited = day !== days.value[when];
    return when === pageDate.value || visited
      ? day
      : (excerpt(day, now.value, (id) => !!urgentOffer(when, id)) ?? []);
  });
});

/** A board that lacks one of its days would say that a crew in the air is not. */
export const loading = computed(() => {
  if (!present.value) return true;
  const dates = date.value ? [date.value] : present.value.dates;
  return !dates.every((when) => days.value[when] || statuses.value[when]?.version === 0);
});

/** The day whose wind and cost stand for the board's. */
export const mainDay = computed(
  () => board.value.find((day) => day.date === pageDate.value) ?? board.value[0],
);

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

const owners = computed(() => {
  const things = board.value.flatMap((day) => [
    ...day.day.aircraft.map(({ id }) => ({ name: `aircraft ${id}`, date: day.date })),
    ...requestsOf(day).map(({ id }) => ({ name: `request ${id}`, date: day.date })),
  ]);
  return Map.groupBy(things, ({ name }) => name);
});

/** The weekday that tells a thing from its namesake on another day of the board, if it has one. */
export function namesakeMark({ kind, id, date }: Thing): string {
  const shared = owners.value.get(`${kind} ${id}`)?.some((owner) => owner.date !== date);
  return date && shared ? weekday(date) : "";
}

export function nameOf(thing: Thing): string {
  const mark = namesakeMark(thing);
  return mark ? `${thing.id} (${mark})` : thing.id;
}
