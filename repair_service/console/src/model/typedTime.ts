/** What a typed time means. */

import {
  addDays,
  DAY_MS,
  HOUR_MS,
  instant,
  isDate,
  MINUTE_MS,
  midnight,
  type Offsets,
  offsetAt,
  wallTime,
} from "./time";

/**
 * Where a time of day is looked for: in the 24 hours that begin this many hours from now. A report
 * may be a little ahead of the clock and a deadline a little behind, without slipping by a day.
 */
const OPENS_H = { back: -23, ahead: -0.5, soon: -6, near: -12 };
export type Looks = keyof typeof OPENS_H;

/** The end of a window moves on to follow its start, unless that makes it longer than this. */
const LONGEST_WINDOW_MS = 18 * HOUR_MS;

const CLOCK =
  /^(?:(\d{4}-\d\d-\d\d)[T ])?([01]?\d|2[0-3]|24(?=\D?00))[:.h]?([0-5]\d)\s*([+-]\d)?\s*([a-z]{3,5})?$/i;
const SPAN = /^([+-])\s*(?:(\d{1,2})\s*[h:]\s*)?(\d{1,4})?\s*(?:m|min)?$/i;

/** What a form's times are read against. */
export interface Frame {
  /** `0130+1` counts its days from here. */
  date: string;
  /** Empty for a day that has no plan yet, whose times are left for the service to place. */
  offsets: Offsets;
  /** Absent on a day that is not running, where a time of day is on `date`. */
  now?: number;
  /** The user chose `date`, so only a report may lie before it. */
  chosen?: boolean;
  /** Events drive the clock, so a report may lie ahead of it. */
  driven?: boolean;
}

interface Reading {
  looks?: Looks;
  /** The start of the window that this time ends. */
  after?: string;
  /** The time that it replaces, round which `near` looks. */
  was?: string;
}

/** `1430`, `1:30+1`, `0130 EST` or `+30` as ISO 8601. The service judges any other text. */
export function typedTime(text: string, frame: Frame, reading: Reading = {}): string {
  const ms = fromSpan(text.trim(), frame, reading) ?? fromClock(text.trim(), frame, reading);
  if (ms === undefined) return text;
  const moment = wallTime(ms, offsetAt(frame.offsets, ms).utc_offset_min);
  return frame.offsets.length ? moment : moment.slice(0, 16);
}

function fromSpan(text: string, frame: Frame, { after }: Reading): number | undefined {
  const [, sign, hours, minutes] = SPAN.exec(text) ?? [];
  if (!hours && !minutes) return undefined;
  const span = Number(hours ?? 0) * HOUR_MS + Number(minutes ?? 0) * MINUTE_MS;
  const { now } = frame;
  if (sign === "-") return now === undefined ? undefined : now - span;
  const start = parsed(after, frame) ?? now;
  return start === undefined ? undefined : start + span;
}

function fromClock(text: string, frame: Frame, reading: Reading): number | undefined {
  const [, date, hours, minutes, days, zone] = CLOCK.exec(text) ?? [];
  if (!hours || (date && !isDate(date))) return undefined;
  const { offsets, now } = frame;
  const clock = Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS;

  function on(day: string): number | undefined {
    const found = instantsOf(instant(day) + clock, offsets);
    if (zone) return found.find((ms) => offsetAt(offsets, ms).abbreviation === zone.toUpperCase());
    // The clocks went back, and the hour comes twice.
    const [first, second] = found as [number, number?];
    if (second === undefined || now === undefined) return first;
    return (reading.looks === "back" ? second <= now : first < now) ? second : first;
  }

  function next(from: number): number | undefined {
    const day = wallTime(from, offsetAt(offsets, from).utc_offset_min).slice(0, 10);
    return [on(day), on(addDays(day, 1))].find((ms) => ms !== undefined && ms >= from);
  }

  if (date || days) return on(addDays(date ?? frame.date, Number(days ?? 0)));
  const [taken, start] = [next(earliest(frame, reading)), parsed(reading.after, frame)];
  if (taken === undefined || start === undefined || taken >= start) return taken;
  const later = next(start);
  return later !== undefined && later - start <= LONGEST_WINDOW_MS ? later : taken;
}

function earliest(frame: Frame, { looks = "soon", was }: Reading): number {
  const opening = midnight(frame.date, frame.offsets);
  if (frame.now === undefined) return opening;
  const way = looks === "back" && frame.driven ? "near" : looks;
  const standing = looks === "near" ? parsed(was, frame) : undefined;
  const from = (standing ?? frame.now) + OPENS_H[way] * HOUR_MS;
  return frame.chosen && way !== "back" ? Math.max(from, opening) : from;
}

/** When the clocks show a time: once, or twice. One that they skip is read by the old offset. */
function instantsOf(wall: number, offsets: Offsets): number[] {
  const offsetMs = (ms: number) => offsetAt(offsets, ms).utc_offset_min * MINUTE_MS;
  const [before, after] = [offsetMs(wall - DAY_MS), offsetMs(wall + DAY_MS)];
  const found = [...new Set([before, after])].filter((each) => offsetMs(wall - each) === each);
  return (found.length ? found : [before]).map((each) => wall - each);
}

/** Without offsets, all arithmetic is on the wall clock. */
function parsed(moment: string | undefined, { offsets }: Frame): number | undefined {
  if (!moment || !/^\d{4}-.{5}T/.test(moment)) return undefined;
  return instant(offsets.length ? moment : `${moment.slice(0, 16)}Z`) || undefined;
}
