/** Which days make up the present, and which date the page is about. */

import { computed, signal } from "@preact/signals";
import { addDays } from "../model/time";
import { date } from "./address";

export interface Present {
  today: string;
  /** Today, and every day that has a crew on duty or a leg unfinished. */
  dates: string[];
  /** The zone in which the service decides which day is today. */
  zone: { name: string; offsetMin: number };
  /** Where events drive the clock, the time of the latest. Each day then keeps its own time. */
  driven?: string;
}

export const present = signal<Present | null>(null);

/** The date that the user chose, or else today. A time on any other date is marked. */
export const pageDate = computed(() => date.value || (present.value?.today ?? ""));

/** The page is about now, or about a date that is part of now. */
export const atPresent = computed(
  () => !date.value || (!present.value?.driven && !!present.value?.dates.includes(date.value)),
);

/**
 * Yesterday and tomorrow are followed too. Their crews may still be reporting, or be the first
 * that can take a call, and midnight then finds nothing left to load.
 */
export const presentDates = computed(() => {
  if (!present.value || (date.value && present.value.driven)) return [];
  const { today, dates } = present.value;
  return [...new Set([...dates, addDays(today, -1), addDays(today, 1)])].sort();
});
