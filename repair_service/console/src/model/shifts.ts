/** Shifts, and the airframes that they share within a day and from one day to the next. */

import type { Aircraft, Leg, Period } from "../api/types";
import type { Live, Thing } from "./days";
import { isAssumed, legsOf, type OwnedLeg, phaseOf } from "./legs";
import { instant } from "./time";

/** An entry of a day's fleet, with its legs and the two ends of its duty. */
export interface Shift extends Thing {
  date: string;
  day: Live;
  aircraft: Aircraft;
  airframe: string;
  legs: OwnedLeg[];
  start: number;
  end: number;
}

export function shiftsOf(...days: Live[]): Shift[] {
  return days.flatMap((day) =>
    day.day.aircraft.map((aircraft): Shift => {
      const [{ id }, legs] = [aircraft, legsOf(day.plan, aircraft.id)];
      const airframe = aircraft.airframe ?? id;
      const duty = dutyOf(aircraft, legs, day);
      return { kind: "aircraft", id, date: day.date, day, aircraft, airframe, legs, ...duty };
    }),
  );
}

/** The shifts of each airframe, earliest first. */
export function airframesOf(days: Live[]): Map<string, Shift[]> {
  const airframes = Map.groupBy(shiftsOf(...days), ({ airframe }) => airframe);
  for (const shifts of airframes.values()) shifts.sort((a, b) => a.start - b.start);
  return airframes;
}

/** A crew that is still in the air at the end of its duty is still at work. */
export function isOnDuty(shift: Shift, now: number): boolean {
  return (shift.start <= now && now < shift.end) || isAirborne(shift, now);
}

export function isAirborne({ legs }: Shift, now: number): boolean {
  return legs.some((leg) => phaseOf(leg, now) === "airborne");
}

export function hasYetToFly({ legs }: Shift, patients: Set<string>, now: number): boolean {
  return legs.some(
    (leg) => phaseOf(leg, now) !== "flown" && leg.patients.some((id) => patients.has(id)),
  );
}

export function isOut(shift: Shift): boolean {
  return shift.day.unavailable.includes(shift.id);
}

/** Its airframe was left away from base, and the remedy is to say that the crew has reached it. */
export function lacksCrew({ day, id }: Shift): boolean {
  return day.plan.alerts.some(
    ({ kind, aircraft, remedy }) => kind === "away_from_base" && aircraft === id && remedy,
  );
}

/** Of the airframe that these shifts share. One that spans midnight is in both days. */
export function knownOutages(shifts: Shift[]): Period[] {
  const periods = shifts.flatMap(({ day, id }) => day.outages[id] ?? []);
  return [...new Map(periods.map((period) => [period.from, period])).values()];
}

export function isInOutage(shift: Shift, now: number): boolean {
  return knownOutages([shift]).some(
    ({ from, until }) => instant(from) <= now && now < instant(until),
  );
}

/** The shift that has the airframe now, or else the next to have it, or else the last. */
export function currentShift(shifts: Shift[], now: number): Shift {
  return (shifts.find((shift) => isAirborne(shift, now)) ??
    shifts.findLast((shift) => isOnDuty(shift, now)) ??
    shifts.find(({ start }) => start > now) ??
    shifts.at(-1)) as Shift;
}

type Whereabouts = ({ leg: OwnedLeg; share: number } | { airport: string }) & {
  assumed: boolean;
};

/** An aircraft that has not been reported down is drawn short of its airport. */
const MOST_SHARE = 0.9;

/** Where the airframe of these shifts is. */
export function whereabouts(shifts: Shift[], now: number): Whereabouts {
  const legs = shifts.flatMap((shift) => shift.legs);
  const last =
    legs.findLast((leg) => phaseOf(leg, now) === "airborne") ??
    legs.findLast((leg) => phaseOf(leg, now) === "flown");
  const assumed = !!last && isAssumed(last, now);
  if (last && phaseOf(last, now) === "airborne") {
    const share = (now - instant(last.takeoff)) / (instant(last.landing) - instant(last.takeoff));
    return { leg: last, share: Math.min(MOST_SHARE, Math.max(0, share || 0)), assumed };
  }
  const next = legs.find((leg) => phaseOf(leg, now) === "planned");
  const { day, id, aircraft } = currentShift(shifts, now);
  return { airport: next?.from ?? last?.to ?? day.duties[id]?.airport ?? aircraft.base, assumed };
}

/** A shift with a window to start in begins at its first takeoff. */
function dutyOf(aircraft: Aircraft, [first]: Leg[], { duties }: Live) {
  const { start = aircraft.start, end = start } = duties[aircraft.id] ?? {};
  const calledIn =
    first && aircraft.latest_start ? [first.takeoff, aircraft.latest_start] : [start];
  const begun = Math.max(instant(start), Math.min(...calledIn.map(instant)));
  return { start: begun, end: instant(end) };
}
