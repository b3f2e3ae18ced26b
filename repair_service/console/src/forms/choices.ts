/** What a drop-down list of requests, aircraft, legs or events offers. */

import type { Request } from "../api/types";
import { type Live, plansOf } from "../model/days";
import { describe } from "../model/describe";
import { allLegs } from "../model/legs";
import { isOnDuty, shiftsOf } from "../model/shifts";
import { instant, timeOfDay } from "../model/time";
import { inZone, now } from "../state/clock";
import { nameOf } from "../state/names";
import { pageDate } from "../state/present";
import { mayBeUndone } from "./catalogue";
import type { Kind, Values } from "./fields";

export interface Choice {
  value: string;
  label: string;
  /** The day that owns it. */
  date?: string;
}

export function choicesIn(days: Live[], kind: Kind, values: Values): Choice[] {
  if (kind === "aircraft") return shiftChoices(days);
  if (kind === "leg") return legChoices(days, values.aircraft);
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

function legChoices(days: Live[], only: string | undefined): Choice[] {
  return allLegs(...plansOf(days))
    .filter((leg) => leg.kind === "flight" && leg.aircraft === (only || leg.aircraft))
    .map(({ id, date, aircraft, from, to, takeoff }) => ({
      value: id,
      label: `${aircraft} · ${timeOfDay(takeoff, pageDate.value)} ${from} → ${to}`,
      date,
    }));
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
