/** A day as the console holds it, and the names of the things in it. */

import type { DayNow, LogEntry, Plan, PlanSummary } from "../api/types";

/** A plan is shown only together with a day and a log that are at least as new. */
export interface Live extends DayNow {
  date: string;
  plan: Plan;
  /** The latest plan that was more than routine. It may be `plan` itself. */
  lastChange: Plan;
  log: LogEntry[];
  versions: PlanSummary[];
}

/** An id is unique only within its day. An airport belongs to no day, and has no date. */
export interface Thing {
  kind: "aircraft" | "request" | "airport" | "leg";
  id: string;
  date?: string;
}

export function keyOf({ kind, id, date = "" }: Thing): string {
  return `${kind} ${date} ${id}`;
}

/** The cancelled ones too. */
export function requestsOf({ day, cancelled }: Live) {
  return [...day.requests, ...cancelled];
}

export function plansOf(days: Live[]): Plan[] {
  return days.map(({ plan }) => plan);
}
