/** Times. The service writes each with the day's offset, so no zone rules are needed here. */

import type { DayNow } from "../api/types";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
const UTC = { since: "", utc_offset_min: 0, abbreviation: "UTC" };

export type Offsets = DayNow["offsets"];

export const instant = Date.parse;

export function minutesBetween(from: string, to: string): number {
  return Math.round((instant(to) - instant(from)) / MINUTE_MS);
}

export function isDate(text: string): boolean {
  return (
    /^(19[89]\d|2[01]\d\d)-\d\d-\d\d$/.test(text) && !!instant(text) && addDays(text, 0) === text
  );
}

export function isMoment(text: string): boolean {
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d/.test(text);
}

export function addDays(date: string, days: number): string {
  return new Date(instant(date) + days * DAY_MS).toISOString().slice(0, 10);
}

export function offsetAt(offsets: Offsets, ms: number) {
  return offsets.findLast((offset) => instant(offset.since) <= ms) ?? offsets[0] ?? UTC;
}

/** The first instant of a date. */
export function midnight(date: string, offsets: Offsets): number {
  const offsetMs = (ms: number) => offsetAt(offsets, ms).utc_offset_min * MINUTE_MS;
  return instant(date) - offsetMs(instant(date) - offsetMs(instant(date)));
}

/** ISO 8601 with that offset from UTC. */
export function wallTime(ms: number, offsetMin: number): string {
  const wall = new Date(ms + offsetMin * MINUTE_MS).toISOString().slice(0, 16);
  const offset = new Date(Math.abs(offsetMin) * MINUTE_MS).toISOString().slice(11, 16);
  return `${wall}:00${offsetMin < 0 ? "-" : "+"}${offset}`;
}

/** As it is typed: `14:30`, or `01:30+1` on the day after `date`. */
export function clockTime(moment: string, date: string): string {
  if (!isMoment(moment)) return moment;
  const days = Math.round((instant(moment.slice(0, 10)) - instant(date)) / DAY_MS);
  return moment.slice(11, 16) + (days > 0 ? `+${days}` : days < 0 ? `${days}` : "");
}

/** What tells the date of a moment from `date`: nothing, a weekday, or the day and month. */
export function dayMark(moment: string, date: string): string {
  const own = moment.slice(0, 10);
  if (own === date) return "";
  const near = Math.abs(instant(own) - instant(date)) < 4 * DAY_MS;
  return near ? weekday(own) : dayAndMonth(own).slice(4);
}

/** `14:30`, or `01:30 Wed` on another day than `date`. */
export function timeOfDay(moment: string, date: string): string {
  return isMoment(moment) ? `${moment.slice(11, 16)} ${dayMark(moment, date)}`.trim() : moment;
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

/** Such as `Tue 12 Jan`. */
export function dayAndMonth(date: string): string {
  return shortDate(date).slice(0, -5).replace(" 0", " ");
}

export function weekday(date: string): string {
  return shortDate(date).slice(0, 3);
}
