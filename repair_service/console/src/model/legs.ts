/** Legs and airports at a given time, and how much of that is known and how much assumed. */

import type { Leg, Plan, Schemas } from "../api/types";
import { HOUR_MS, instant } from "./time";

type Phase = "flown" | "airborne" | "planned";

/** The alerts which mean that nobody knows where an aircraft is. The gravest comes first. */
const DOUBTS = ["overdue", "closed_airport"] as const;
type Doubt = (typeof DOUBTS)[number];
export const DOUBT_NAMES: Record<Doubt, string> = {
  overdue: "Overdue",
  closed_airport: "Airport closed",
};

/** The overdue alert takes over long before this. A day that is over may never get one. */
const AWAITED_MS = 2 * HOUR_MS;

/** A leg, with the shift that flies it and the day that owns both. */
export interface OwnedLeg extends Leg {
  aircraft: string;
  date: string;
  doubt?: Doubt;
  /** The clock moves it no further, because its landing or an earlier one is awaited. */
  held?: { phase: Phase; until: number };
}

type AnyLeg = Leg & Partial<OwnedLeg>;

export function phaseOf(leg: AnyLeg, now: number): Phase {
  if (leg.arrived) return "flown";
  if (leg.held && now < leg.held.until) return leg.held.phase;
  if (!leg.frozen && instant(leg.takeoff) >= now) return "planned";
  return instant(leg.landing) <= now ? "flown" : "airborne";
}

/** Only the clock says that it is in the air, or that it has landed. */
export function isAssumed(leg: AnyLeg, now: number): boolean {
  if (leg.kind !== "flight" || leg.doubt) return false;
  const phase = phaseOf(leg, now);
  return phase === "flown" ? !leg.arrived : phase === "airborne" && !isReported(leg);
}

/** It should have left by now, but the landing before it has not been reported. */
export function isHeldUp(leg: AnyLeg, now: number): boolean {
  return phaseOf(leg, now) === "planned" && instant(leg.takeoff) < now;
}

export function statusOf(leg: AnyLeg, now: number): string {
  if (leg.kind !== "flight") return "Diverted";
  if (leg.doubt) return DOUBT_NAMES[leg.doubt];
  const phase = phaseOf(leg, now);
  if (phase === "planned") return isHeldUp(leg, now) ? "Aircraft awaited" : "Planned";
  if (phase === "flown") return leg.arrived ? "Landed" : "Assumed landed";
  if (!isReported(leg)) return "Assumed airborne";
  return instant(leg.landing) < now ? "Landing not reported" : "Airborne";
}

export type End = "takeoff" | "landing";
type Source = "reported" | "estimated" | "assumed" | "planned";

/** What the time of a takeoff or a landing rests on. */
export function sourceOf(leg: AnyLeg, end: End, now: number): Source {
  if (end === "takeoff" ? leg.departed : leg.arrived) return "reported";
  const phase = phaseOf(leg, now);
  if (phase === "planned" || leg.kind !== "flight") return "planned";
  if (end === "takeoff" || phase === "flown") return "assumed";
  return leg.estimated ? "estimated" : "planned";
}

function isReported({ departed, arrived, estimated }: Leg): boolean {
  return departed || arrived || estimated;
}

export function legsOf(plan: Plan, aircraft: string): OwnedLeg[] {
  const route = plan.routes.find((each) => each.aircraft === aircraft);
  return route ? ownedLegs(plan, route) : [];
}

/** In the order of takeoff. */
export function allLegs(...plans: Plan[]): OwnedLeg[] {
  return plans
    .flatMap((plan) => plan.routes.flatMap((route) => ownedLegs(plan, route)))
    .sort((a, b) => instant(a.takeoff) - instant(b.takeoff));
}

/** An aircraft whose landing is awaited is still out, and has flown none of its later legs. */
function ownedLegs(plan: Plan, { aircraft, legs }: Schemas["Route"]): OwnedLeg[] {
  const { date, alerts, next_alarm_at } = plan;
  const owned = legs.map((leg): OwnedLeg => {
    const doubt = DOUBTS.find((kind) => alerts.some((a) => a.kind === kind && a.leg === leg.id));
    return { ...leg, aircraft, date, doubt };
  });
  const lastHeard = owned.findLastIndex(isReported);
  // With no alarm to come, the service awaits no landing: a later shift may have reported.
  const out = owned.find(
    (leg, place) =>
      place >= lastHeard && !leg.arrived && (leg.doubt || (next_alarm_at && place === lastHeard)),
  );
  if (out?.kind !== "flight") return owned;
  const until = out.doubt ? Number.POSITIVE_INFINITY : instant(out.landing) + AWAITED_MS;
  for (const leg of owned.slice(owned.indexOf(out)))
    leg.held = { phase: leg === out ? "airborne" : "planned", until };
  return owned;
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
