/** Which days an event goes to, so that nobody has to choose. */

import { answer, api, problemsOf } from "../api/client";
import type { DayEvent, Request } from "../api/types";
import { datesHolding } from "../model/copies";
import type { Live } from "../model/days";
import { isClosed } from "../model/legs";
import { isUrgent } from "../model/rides";
import { isOnDuty, shiftsOf } from "../model/shifts";
import { addDays, instant, midnight } from "../model/time";
import { inZone, now, offsets } from "../state/clock";
import { presentDays } from "../state/live";
import { atPresent, present } from "../state/present";
import { rankCall } from "./calls";

/** An emergent call that is sent unranked must not wait long for a solver that is starting. */
const RANKING_PATIENCE_MS = 15_000;

export interface Delivery {
  dates: string[];
  /** Routine work for a later day is booked, so that a planner may still solve that day again. */
  booking?: boolean;
  /** The shift that the event names there, if it is not the one that was picked. */
  aircraft?: string;
}

export function addressed(event: DayEvent, { aircraft }: Delivery): DayEvent {
  return aircraft && event.type === "aircraft_unavailable" ? { ...event, aircraft } : event;
}

/** `owner` is the day of the thing that the event concerns, or else the page's. */
export async function deliveryOf(event: DayEvent, owner: string): Promise<Delivery> {
  const isCall = event.type === "request_added" && event.request.priority === "emergent";
  if (!presentDays.value.length || !(atPresent.value || isCall)) return { dates: [owner] };
  if (event.type === "request_added") return placeRequest(event, owner);
  if (event.type === "aircraft_unavailable" && !event.until)
    return placeBreakdown(event.aircraft, owner);
  const dates = await daysTouched(event, owner);
  return { dates: dates.length ? dates : [owner] };
}

/** A breakdown goes to the earlier day whose crew has the airframe. Later days inherit it. */
function placeBreakdown(picked: string, owner: string): Delivery {
  const shifts = shiftsOf(...presentDays.value);
  const airframe = shifts.find(({ id, date }) => id === picked && date === owner)?.airframe;
  const holder = shifts.find(
    (shift) => shift.airframe === airframe && shift.date < owner && isOnDuty(shift, now.value),
  );
  return holder ? { dates: [holder.date], aircraft: holder.id } : { dates: [owner] };
}

async function daysTouched(event: DayEvent, owner: string): Promise<string[]> {
  const days = presentDays.value;
  const datesOf = (wanted: (day: Live) => boolean) => days.filter(wanted).map(({ date }) => date);
  const at = instant(event.at ?? "") || now.value;
  switch (event.type) {
    case "weather_delay": {
      const [from, until] = [instant(event.from ?? "") || at, instant(event.until)];
      const touched = datesOf((day) => overlaps(day, from, until));
      return [...touched, ...(await laterDays(inZone(from), event.until))];
    }
    case "airport_reopened":
      return datesOf(({ day }) => isClosed(day, event.airport, at));
    case "wind_changed":
    case "rules_changed":
      return datesOf(({ date }) => !!present.value?.dates.includes(date));
    case "aircraft_added":
      return datesOf(({ date }) => String(event.aircraft.start).startsWith(date));
    case "event_retracted":
      return datesHolding(days, event.event, owner);
    default:
      return [];
  }
}

/** A day lasts from its midnight or its first duty to the next midnight or its last landing. */
function overlaps(day: Live, from: number, until: number): boolean {
  const moments = [
    ...[day.date, addDays(day.date, 1)].map((date) => midnight(date, offsets.value)),
    ...shiftsOf(day).flatMap(({ start, end, legs }) => [
      start,
      end,
      ...legs.map(({ landing }) => instant(landing)),
    ]),
  ];
  return Math.min(...moments) < until && from < Math.max(...moments);
}

/** The planned days between two moments that lie beyond tomorrow, and so are not followed. */
async function laterDays(from: string, until: string): Promise<string[]> {
  const first = addDays(present.value?.today ?? "", 2);
  if (!instant(until) || until < first) return [];
  const dates = (await answer(api.GET("/api/days"))).map(({ date }) => date);
  return dates.filter((date) => date >= first && date >= from.slice(0, 10) && date < until);
}

/** A new patient goes to the day whose crew would fly them, or else to the day they are ready. */
async function placeRequest(
  { request, at }: { request: Request; at?: string | null },
  owner: string,
): Promise<Delivery> {
  if (request.return_of) return { dates: [owner] };
  const { today = owner, dates = [] } = present.value ?? {};
  const rivals = presentDays.value.filter(({ date }) => dates.includes(date) || date > today);
  const ready = instant(request.pickup_after ?? "") ? request.pickup_after?.slice(0, 10) : today;
  const later = !isUrgent(request) && ready && ready > today ? ready : undefined;

  const ranking = rivals.length > 1 || later ? await rankIfPossible(request, at) : null;
  const best = ranking?.options.find(({ event }) => event)?.date;
  const onDuty = shiftsOf(...rivals).findLast((shift) => isOnDuty(shift, now.value))?.date;
  const planned = rivals.find(({ date }) => date >= today) ?? presentDays.value.at(-1);
  const date = best ?? later ?? (ranking ? undefined : onDuty) ?? planned?.date ?? owner;
  return { dates: [date], booking: !isUrgent(request) && date > today };
}

/** With no ranking the patient is still taken in, and the day refuses whatever is wrong. */
function rankIfPossible(request: Request, at: string | null | undefined) {
  const ranking = rankCall(request, at).catch((error) => {
    // Only the ranking sees that another day has this patient already.
    if (problemsOf(error).some(({ field }) => field === "request.id")) throw error;
    return null;
  });
  if (request.priority !== "emergent") return ranking;
  const tooSlow = new Promise<null>((giveUp) => setTimeout(giveUp, RANKING_PATIENCE_MS, null));
  return Promise.race([ranking, tooSlow]);
}
