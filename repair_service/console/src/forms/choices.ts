/** What a drop-down list of requests, aircraft, legs or events offers. */

import type { Request } from "../api/types";
import { type Live, plansOf, type Thing } from "../model/days";
import { describe } from "../model/describe";
import { allLegs, type End, legsOf, type OwnedLeg, phaseOf, statusOf } from "../model/legs";
import { isOnDuty, shiftsOf } from "../model/shifts";
import { instant, timeOfDay } from "../model/time";
import { dayOn } from "../state/board";
import { inZone, now } from "../state/clock";
import { nameOf } from "../state/names";
import { pageDate } from "../state/present";
import { mayBeUndone } from "./catalogue";
import type { Field, Values } from "./fields";

export interface Choice {
  value: string;
  label: string;
  /** The day that owns it. */
  date?: string;
}

export function choicesIn(
  days: Live[],
  { kind, reports = "takeoff" }: Field,
  values: Values,
): Choice[] {
  if (kind === "aircraft" || kind === "fleet") return shiftChoices(days);
  if (kind === "leg") return legChoices(days, values.aircraft, reports);
  if (kind === "event") return eventChoices(days);
  return days.flatMap(({ date, day }) => requestChoices(day.requests, date));
}

export function requestChoices(requests: Request[], date?: string): Choice[] {
  return requests.map(({ id, origin, destination }) => ({
    value: id,
    label: `${nameOf({ kind: "request", id, date })} · ${origin} → ${destination}`,
    date,
  }));
}

/** The crews on duty come first. */
function shiftChoices(days: Live[]): Choice[] {
  const time = (ms: number) => timeOfDay(inZone(ms), pageDate.value);
  return shiftsOf(...days)
    .map((shift) => ({ shift, working: isOnDuty(shift, now.value) }))
    .sort((a, b) => Number(b.working) - Number(a.working))
    .map(({ shift, working }) => {
      const duty = working ? "on duty" : `${time(shift.start)}–${time(shift.end)}`;
      const label = `${nameOf(shift)} · ${shift.aircraft.level_of_care} · ${duty}`;
      return { value: shift.id, label, date: shift.date };
    });
}

function legChoices(days: Live[], only: string | undefined, end: End): Choice[] {
  const legs = allLegs(...plansOf(days)).filter((leg) => leg.aircraft === (only || leg.aircraft));
  return dueFirst(legs, end).map((leg) => {
    const { id, date, aircraft, from, to } = leg;
    const times = [leg.takeoff, leg.landing].map((time) => timeOfDay(time, pageDate.value));
    const label = `${aircraft} · ${times.join("–")} ${from} → ${to} · ${statusOf(leg, now.value)}`;
    return { value: id, label, date };
  });
}

/** The shift's leg whose takeoff or landing is most likely being reported now. */
export function legDue({ id, date = "" }: Thing, end: End): OwnedLeg | undefined {
  const plan = dayOn(date)?.plan;
  const [first] = dueFirst(plan ? legsOf(plan, id) : [], end);
  return first && !isReported(first, end) ? first : undefined;
}

/** The overdue, then the unreported by how near their time is, and last those to be corrected. */
function dueFirst(legs: OwnedLeg[], end: End): OwnedLeg[] {
  function standing(leg: OwnedLeg): number {
    if (isReported(leg, end)) return 4;
    if (leg.doubt) return leg.doubt === "overdue" ? 0 : 1;
    return end === "landing" && phaseOf(leg, now.value) === "planned" ? 3 : 2;
  }
  const distance = (leg: OwnedLeg) => Math.abs(instant(leg[end]) - now.value);
  return legs
    .filter((leg) => leg.kind === "flight")
    .sort((a, b) => standing(a) - standing(b) || distance(a) - distance(b));
}

function isReported(leg: OwnedLeg, end: End): boolean {
  return leg.arrived || (end === "takeoff" && leg.departed);
}

function eventChoices(days: Live[]): Choice[] {
  return days
    .flatMap((day) => day.log.map((entry) => ({ day, entry })))
    .filter(({ entry }) => mayBeUndone(entry))
    .sort((a, b) => instant(a.entry.at) - instant(b.entry.at))
    .reverse()
    .map(({ day, entry }) => ({
      value: entry.id,
      label: describe(entry, day, pageDate.value),
      date: day.date,
    }));
}
