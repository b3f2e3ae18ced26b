/** Times. The service writes each with the day's offset, so no zone rules are needed here. */

import type { DayNow } from "../api/types";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;
const UTC = { since: "", utc_offset_min: 0, abbreviation: "UTC" };

export const instant = Date.parse;

export function minutesBetween(from: string, to: string): number {
  return Math.round((instant(to) - instant(from)) / MINUTE_MS);
}

export function isDate(text: string): boolean {
  return (
    /^(19[89]\d|2[01]\d\d)-\d\d-\d\d$/.test(text) && !!instant(text) && addDays(text, 0) === text
  );
}

export function addDays(date: string, days: number): string {
  return new Date(instant(date) + days * DAY_MS).toISOString().slice(0, 10);
}

export function offsetAt(offsets: DayNow["offsets"], ms: number) {
  return offsets.findLast((offset) => instant(offset.since) <= ms) ?? offsets[0] ?? UTC;
}

/** ISO 8601 with that offset from UTC. */
export function wallTime(ms: number, offsetMin: number): string {
  const wall = new Date(ms + offsetMin * MINUTE_MS).toISOString().slice(0, 16);
  const offset = new Date(Math.abs(offsetMin) * MINUTE_MS).toISOString().slice(11, 16);
  return `${wall}:00${offsetMin < 0 ? "-" : "+"}${offset}`;
}

/** `14:30`, or `01:30+1` on the day after `date`. */
export function clockTime(moment: string, date: string): string {
  if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d/.test(moment)) return moment;
  const days = Math.round((instant(moment.slice(0, 10)) - instant(date)) / DAY_MS);
  return moment.slice(11, 16) + (days > 0 ? `+${days}` : days < 0 ? `${days}` : "");
}

/** `1430`, `14:30` or `1:30+1` in the service's form. Other text is left for it to judge. */
export function typedTime(text: string, date: string): string {
  const [, hours, minutes, days] = /^(\d{1,2})[:.h]?(\d\d)\s*([+-]\d)?$/.exec(text) ?? [];
  if (!hours) return text;
  const clock = `${hours.padStart(2, "0")}:${minutes}`;
  return days ? `${addDays(date, Number(days))}T${clock}` : clock;
}

export function duration(minutes: number): string {
  const [sign, size] = [minutes < 0 ? "−" : "", Math.abs(minutes)];
  if (size < 60) return `${sign}${size} min`;
  return `${sign}${Math.floor(size / 60)} h ${String(size % 60).padStart(2, "0")}`;
}

const LONG_DATE = new Intl.DateTimeFormat("en-GB", { dateStyle: "full", timeZone: "UTC" });

export function longDate(date: string): string {
  return LONG_DATE.format(instant(date));
}

/** A month in words, since 03/04 means one day in Ottawa and another in Buffalo. */
export function shortDate(date: string): string {
  return new Date(instant(date)).toUTCString().slice(0, 16).replace(",", "");
}
