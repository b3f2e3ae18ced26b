/** The aircraft's legs as its crew knows them: the plan, and the reports that it lacks so far. */

import type { Leg, Schemas } from "../api/types";
import type { Report } from "./outbox";
import type { Duty } from "./view";

export interface CrewLeg extends Leg {
  date: string;
  /** The open airports nearest to a destination that is closed. */
  alternates: string[];
  cautions: string[];
}

/** Such an alert stands with its leg. At the top of the page it would bury a change of plan. */
export function isCaution({ kind }: Schemas["Alert"]): boolean {
  return kind === "weather_risk" || kind === "runway_unknown";
}

export function legsOf({ date, legs, alerts }: Duty, reports: Report[]): CrewLeg[] {
  const standing = reports.filter((report) => report.date === date && !report.refusal);
  return legs.map((leg) => {
    const own = alerts.filter((alert) => alert.leg === leg.id);
    const alternates = own.flatMap((alert) => alert.alternates);
    const cautions = own.filter(isCaution).map(({ message }) => message);
    return standing.reduce(withReport, { ...leg, date, alternates, cautions });
  });
}

function withReport(leg: CrewLeg, { event, at }: Report): CrewLeg {
  if (event.type === "told" || event.leg !== leg.id) return leg;
  const time = new Date(at).toISOString();
  if (event.type === "leg_estimated") return { ...leg, landing: event.landing, estimated: true };
  if (event.type === "leg_arrived")
    return { ...leg, landing: time, arrived: true, to: event.airport };
  const flightMs = Date.parse(leg.landing) - Date.parse(leg.takeoff);
  const landing = leg.arrived ? leg.landing : new Date(at + flightMs).toISOString();
  return { ...leg, takeoff: time, landing, departed: true };
}

export function isAirborne(leg: Leg): boolean {
  return (leg.departed || leg.estimated) && !leg.arrived;
}

/** The flight that the crew will report on next: by its last report, or else by the clock. */
export function dueLeg(legs: CrewLeg[], now: number): CrewLeg | undefined {
  const flights = legs.filter(({ kind }) => kind === "flight");
  const place = flights.findLastIndex((leg) => leg.arrived || isAirborne(leg));
  const [last, next] = [flights[place], flights[place + 1]];
  if (last && isAirborne(last)) return last;
  if (last && next?.date === last.date) return next;
  const open = flights.slice(place + 1);
  const today = open.filter(({ takeoff }) => Date.parse(takeoff) < now + NEAR_MS);
  return today.find(({ landing }) => Date.parse(landing) > now) ?? today.at(-1);
}

/** A leg further off than this belongs to the next duty, and is not offered for a report. */
const NEAR_MS = 8 * 3_600_000;

export function sourceOf(leg: Leg, end: "takeoff" | "landing", now: number): string {
  if (end === "takeoff" ? leg.departed : leg.arrived) return "reported";
  if (end === "landing" && isAirborne(leg)) return leg.estimated ? "estimated" : "due";
  return Date.parse(leg[end]) < now ? "assumed" : "planned";
}
