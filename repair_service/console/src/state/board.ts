/** The days that the Live page draws. */

import { computed } from "@preact/signals";
import type { Live } from "../model/days";
import { excerpt } from "../model/excerpt";
import { date } from "./address";
import { now } from "./clock";
import { visiting } from "./focus";
import { days, statuses } from "./live";
import { urgentOffer } from "./nightly";
import { pageDate, present, presentDates } from "./present";

/** A whole day, with any preview or earlier version in place of its plan. */
export function dayOn(when: string): Live | undefined {
  const [day, plan] = [days.value[when], visiting.value?.plans.find((each) => each.date === when)];
  return day && plan ? { ...day, plan, lastChange: plan } : day;
}

/** The chosen date alone, or else today and as much of other days as concerns the present. */
export const board = computed((): Live[] => {
  const dates = date.value ? [date.value] : presentDates.value;
  return dates.flatMap((when) => {
    const day = dayOn(when);
    if (!day) return [];
    // An old version, or a preview of tomorrow, may differ in what an excerpt leaves out.
    const visited = day !== days.value[when];
    const wanted = visited && (visiting.value?.why === "past" || when > pageDate.value);
    if (when === pageDate.value || wanted) return day;
    return excerpt(day, now.value, (id) => !!urgentOffer(when, id)) ?? [];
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
