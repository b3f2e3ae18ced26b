/** Whether an event goes to one day, to a booking, or to the service to find its days. */

import { answer, api, problemsOf } from "../api/client";
import type { DayEvent, EventType, Request } from "../api/types";
import { datesHolding } from "../model/copies";
import { isUrgent } from "../model/rides";
import { isOnDuty, shiftsOf } from "../model/shifts";
import { instant } from "../model/time";
import { now } from "../state/clock";
import { presentDays } from "../state/live";
import { atPresent, present } from "../state/present";
import { rankCall } from "./calls";

/** These name nothing that one day owns. */
const OF_NO_DAY = new Set<EventType>([
  "request_added",
  "weather_delay",
  "weather_risk",
  "airport_reopened",
  "airport_changed",
  "airport_added",
  "wind_changed",
  "rules_changed",
  "aircraft_added",
]);

export interface Delivery {
  /** Under `routed`, those that it may reach. */
  dates: string[];
  /** The service chooses the days, and gives it to all of them or to none. */
  routed?: boolean;
  /** Routine work for a later day is booked, so that a planner may still solve that day again. */
  booking?: boolean;
  /** The shift that the event names there, if it is not the one that was picked. */
  aircraft?: string;
}

export function addressed(event: DayEvent, { aircraft }: Delivery): DayEvent {
  return aircraft && event.type === "aircraft_unavailable" ? { ...event, aircraft } : event;
}

/** For an event that is known to concern these days. */
export function toDates(dates: string[]): Delivery {
  return { dates, routed: dates.length > 1 };
}

/** `owner` is the day of the thing that the event concerns, or else the page's. */
export async function deliveryOf(
  event: DayEvent,
  owner: string,
  inCall = false,
): Promise<Delivery> {
  const dates = presentDays.value.map(({ date }) => date);
  const running = dates.some((date) => present.value?.dates.includes(date));
  if (!dates.length || !(atPresent.value || inCall)) return { dates: [owner] };
  if (event.type === "event_retracted")
    return toDates(datesHolding(presentDays.value, event.event, owner));
  if (event.type === "aircraft_unavailable" && !event.until)
    return placeBreakdown(event.aircraft, owner);
  if (event.type === "request_added") {
    if (event.request.return_of) return { dates: [owner] };
    return isUrgent(event.request) ? { dates, routed: true } : placeRoutine(event);
  }
  if (event.type === "weather_delay" || event.type === "weather_risk")
    if (event.aircraft && !event.aircraft.every(isInEveryFleet)) return { dates: [owner] };
  const routed = OF_NO_DAY.has(event.type) && (running || event.type === "airport_added");
  return routed ? { dates, routed } : { dates: [owner] };
}

/** A day refuses an event that names an aircraft which it does not have. */
function isInEveryFleet(id: string): boolean {
  return presentDays.value.every(({ day }) => day.aircraft.some((each) => each.id === id));
}

/** Where the service would send it. */
export function dryRun(event: DayEvent) {
  return answer(api.POST("/api/events/days", { body: event }));
}

/**
 * A breakdown goes to the earlier day whose crew has the airframe, and later days inherit it. The
 * service would route it so too, but a preview is of one day, and needs that day's id for the shift.
 */
function placeBreakdown(picked: string, owner: string): Delivery {
  const shifts = shiftsOf(...presentDays.value);
  const airframe = shifts.find(({ id, date }) => id === picked && date === owner)?.airframe;
  const holder = shifts.find(
    (shift) => shift.airframe === airframe && shift.date < owner && isOnDuty(shift, now.value),
  );
  return holder ? { dates: [holder.date], aircraft: holder.id } : { dates: [owner] };
}

async function placeRoutine(event: Extract<DayEvent, { type: "request_added" }>) {
  const { request, at } = event;
  const today = present.value?.today ?? "";
  const ready = instant(request.pickup_after ?? "") ? request.pickup_after?.slice(0, 10) : today;
  // The service routes only to days that have been seeded, and this one may not have been.
  const dates =
    ready && ready > today
      ? [(await dayThatFlies(request, at)) ?? ready]
      : (await dryRun(event)).dates;
  const booking = dates.some((date) => date > today);
  return { dates, booking };
}

/** With no ranking the patient is still booked, and the day refuses whatever is wrong. */
async function dayThatFlies(request: Request, at: string | null | undefined) {
  const ranking = await rankCall(request, at, 1).catch((error) => {
    // Only the ranking sees that another day has this patient already.
    if (problemsOf(error).some(({ field }) => field === "request.id")) throw error;
    return null;
  });
  return ranking?.options.find(({ event }) => event)?.date;
}
