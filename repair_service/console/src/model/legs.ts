/** Legs and aircraft at a given time. */

import type { Aircraft, Day, Leg, Plan } from "../api/types";
import { instant, MINUTE_MS } from "./time";

export type Phase = "flown" | "airborne" | "planned";

export function phaseOf(leg: Leg, now: number): Phase {
  if (leg.arrived) return "flown";
  if (!leg.frozen && instant(leg.takeoff) >= now) return "planned";
  return instant(leg.landing) <= now ? "flown" : "airborne";
}

export function legsOf(plan: Plan | undefined, aircraft: string): Leg[] {
  return plan?.routes.find((route) => route.aircraft === aircraft)?.legs ?? [];
}

/** In the order of takeoff. */
export function allLegs(plan: Plan | undefined): (Leg & { aircraft: string })[] {
  return (plan?.routes ?? [])
    .flatMap(({ aircraft, legs }) => legs.map((leg) => ({ ...leg, aircraft })))
    .sort((a, b) => instant(a.takeoff) - instant(b.takeoff));
}

export function legNamed(plan: Plan, id: string) {
  return allLegs(plan).find((leg) => leg.id === id);
}

export function loadOf(leg: Leg): string {
  return leg.kind === "diversion" ? "Diverted" : leg.patients.join(", ") || "Empty";
}

/** An aircraft with a window to start in begins its duty at its first takeoff. */
export function dutyOf(aircraft: Aircraft, legs: Leg[], day: Day): { start: number; end: number } {
  const earliest = instant(aircraft.start);
  const latest = instant(aircraft.latest_start ?? aircraft.start);
  const start = Math.max(earliest, Math.min(latest, legs[0] ? instant(legs[0].takeoff) : latest));
  const minutes = (day.rules?.max_duty_min ?? 0) + (aircraft.duty_extension_min ?? 0);
  return { start: legs[0] ? start : earliest, end: start + minutes * MINUTE_MS };
}

export type Whereabouts = { leg: Leg; share: number } | { airport: string };

export function whereabouts(aircraft: Aircraft, legs: Leg[], now: number): Whereabouts {
  const last = legs.findLast((leg) => phaseOf(leg, now) !== "planned");
  if (last && phaseOf(last, now) === "airborne") {
    const share = (now - instant(last.takeoff)) / (instant(last.landing) - instant(last.takeoff));
    return { leg: last, share: Math.min(1, Math.max(0, share || 0)) };
  }
  const next = legs.find((leg) => phaseOf(leg, now) === "planned");
  return { airport: next?.from ?? last?.to ?? aircraft.base };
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
