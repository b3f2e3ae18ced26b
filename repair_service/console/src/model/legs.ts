/** Legs and airports at a given time. */

import type { Day, Leg, Plan } from "../api/types";
import { instant } from "./time";

export type Phase = "flown" | "airborne" | "planned";

export function phaseOf(leg: Leg, now: number): Phase {
  if (leg.arrived) return "flown";
  if (!leg.frozen && instant(leg.takeoff) >= now) return "planned";
  return instant(leg.landing) <= now ? "flown" : "airborne";
}

export function legsOf(plan: Plan, aircraft: string): Leg[] {
  return plan.routes.find((route) => route.aircraft === aircraft)?.legs ?? [];
}

/** A leg, with the shift that flies it and the day that owns both. */
export type OwnedLeg = Leg & { aircraft: string; date: string };

/** In the order of takeoff. */
export function allLegs(...plans: Plan[]): OwnedLeg[] {
  return plans
    .flatMap(({ date, routes }) =>
      routes.flatMap(({ aircraft, legs }) => legs.map((leg) => ({ ...leg, aircraft, date }))),
    )
    .sort((a, b) => instant(a.takeoff) - instant(b.takeoff));
}

export function legNamed(plan: Plan, id: string) {
  return allLegs(plan).find((leg) => leg.id === id);
}

export function loadOf(leg: Leg): string {
  return leg.kind === "diversion" ? "Diverted" : leg.patients.join(", ") || "Empty";
}

/** The legs that the last repair added or retimed. */
export function movedLegs({ changes }: Plan): Set<string> {
  return new Set([
    ...(changes?.legs_added.map(({ leg }) => leg.id) ?? []),
    ...(changes?.legs_shifted.map(({ leg }) => leg) ?? []),
  ]);
}

export function isClosed(day: Day, code: string, now: number): boolean {
  return (day.closures ?? []).some(
    ({ airport, from, until }) => airport === code && instant(from) <= now && now < instant(until),
  );
}
