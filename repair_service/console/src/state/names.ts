/** What the board calls a thing whose id another of its days has too. */

import { computed } from "@preact/signals";
import { requestsOf, type Thing } from "../model/days";
import { weekday } from "../model/time";
import { board } from "./board";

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
