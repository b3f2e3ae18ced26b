/** An event that was sent to several days is in the log of each. */

import type { EventType, LogEntry } from "../api/types";
import type { Live } from "./days";

const SHARED = new Set<EventType>([
  "weather_delay",
  "weather_risk",
  "airport_reopened",
  "airport_changed",
  "wind_changed",
  "rules_changed",
  "event_retracted",
]);
/** What each day's log adds to an event. */
const RECEIPT = new Set(["seq", "at", "received_at", "retracted_by"]);

/** An id alone is not enough, since two days may each have an event of their own under it. */
export function isCopy(a: LogEntry | undefined, b: LogEntry | undefined): boolean {
  const gist = (entry: LogEntry) =>
    JSON.stringify(Object.entries(entry).filter(([name]) => !RECEIPT.has(name)));
  return !!a && !!b && a.id === b.id && SHARED.has(a.type) && gist(a) === gist(b);
}

/** The dates on which an event of the day `owner` stands. */
export function datesHolding(days: Live[], id: string, owner: string): string[] {
  const entryOf = (day?: Live) => day?.log.find((each) => each.id === id && !each.retracted_by);
  const entry = entryOf(days.find(({ date }) => date === owner));
  const others = days.filter((day) => isCopy(entryOf(day), entry));
  return [...new Set([owner, ...others.map(({ date }) => date)])].sort();
}
