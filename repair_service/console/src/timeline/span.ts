/** The stretch of time that the timeline shows until the user moves it. */

import { type Live, plansOf } from "../model/days";
import { allLegs } from "../model/legs";
import { HOUR_MS, instant } from "../model/time";

export type Span = [start: number, end: number];

const LEAST_H = 8;
/** How far the present reaches, when there is flying that far away. */
const [BACK_H, AHEAD_H] = [4, 10];

/** Whole hours round the flying, or round the starts of duty when nothing flies. */
export function spanOfDay(days: Live[]): Span {
  const starts = days.flatMap(({ day }) => day.aircraft.map(({ start }) => start));
  const otherwise = starts.length ? starts : days.map(({ plan }) => plan.as_of);
  const flying = flyingHours(days);
  const hours = flying.length ? flying : otherwise.map(hourOf);
  return wholeHours(Math.min(...hours), Math.max(...hours));
}

/** Whole hours round now and the flying that is near it. It moves on by the hour. */
export function spanOfPresent(days: Live[], now: number): Span {
  const hour = now / HOUR_MS;
  const hours = [hour - 1, hour + 1, ...flyingHours(days)];
  const first = Math.max(hour - BACK_H, Math.min(...hours));
  return wholeHours(first, Math.min(hour + AHEAD_H, Math.max(...hours)));
}

/** As much of a span as a narrow screen can show, from an hour or two before now. */
export function narrowed([first, last]: Span, hours: number, now: number): Span {
  if (hours >= BACK_H + AHEAD_H) return [first, last];
  const from = (Math.floor(now / HOUR_MS) - 1.1) * HOUR_MS;
  const start = Math.max(first, Math.min(from, last - hours * HOUR_MS));
  return [start, Math.min(last, start + hours * HOUR_MS)];
}

function flyingHours(days: Live[]): number[] {
  return allLegs(...plansOf(days)).flatMap((leg) => [hourOf(leg.takeoff), hourOf(leg.landing)]);
}

function hourOf(moment: string): number {
  return instant(moment) / HOUR_MS;
}

/** With room for the first hour's label and for the last airport's code. */
function wholeHours(from: number, until: number): Span {
  const first = Math.floor(from);
  const last = Math.max(Math.ceil(until + 0.6), first + LEAST_H);
  return [(first - 0.1) * HOUR_MS, last * HOUR_MS];
}
