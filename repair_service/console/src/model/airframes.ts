/** What a day's log says of an airframe: when it is known to be out, and where it was put. */

import type { LogEntry, Schemas } from "../api/types";
import type { Live } from "./days";
import { instant } from "./time";

export type Period = Pick<Schemas["Closure"], "from" | "until">;

/** Known outages and breaks, the day before's included. Being reported available ends one. */
export function outagesOf(day: Live, airframe: string): Period[] {
  let periods: Period[] = [...(inherited(day, airframe)?.outages ?? [])];
  for (const entry of reportsOn(day, airframe)) {
    if (entry.type === "aircraft_unavailable" && entry.from && entry.until)
      periods.push({ from: entry.from, until: entry.until });
    if (entry.type === "aircraft_available")
      periods = periods.map((each) =>
        covers(each, instant(entry.at)) ? { ...each, until: entry.at } : each,
      );
  }
  return periods.filter(({ from, until }) => instant(from) < instant(until));
}

export function covers({ from, until }: Period, ms: number): boolean {
  return instant(from) <= ms && ms < instant(until);
}

/** Where a report since `ms` has put it. */
export function reportedAt(day: Live, airframe: string, ms: number): string | undefined {
  return reportsOn(day, airframe)
    .flatMap(
      (entry) =>
        (entry.type === "aircraft_available" && instant(entry.at) >= ms && entry.airport) || [],
    )
    .at(-1);
}

/** How the day before left it, where that matters. */
export function inherited({ log }: Live, airframe: string) {
  const link = log.findLast((entry) => entry.type === "previous_day_changed");
  return link?.airframes?.find((left) => left.airframe === airframe);
}

function reportsOn({ day, log }: Live, airframe: string): LogEntry[] {
  const shifts = day.aircraft.filter((each) => (each.airframe ?? each.id) === airframe);
  return log.filter(
    (entry) =>
      !entry.retracted_by && "aircraft" in entry && shifts.some(({ id }) => id === entry.aircraft),
  );
}
