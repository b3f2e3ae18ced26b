/** What a plan does for each request. */

import type { Leg, Plan, Request } from "../api/types";
import { allLegs, phaseOf } from "./legs";
import { minutesBetween } from "./time";

export interface Ride {
  /** The last one, when the patient is handed over on the way. */
  aircraft: string;
  legs: Leg[];
  pickup: string;
  dropoff: string;
}

export function ridesIn(plan: Plan | undefined): Map<string, Ride> {
  const rides = new Map<string, Ride>();
  for (const leg of allLegs(plan)) {
    for (const patient of leg.patients) {
      const { legs = [], pickup = leg.takeoff } = rides.get(patient) ?? {};
      const { aircraft, landing: dropoff } = leg;
      rides.set(patient, { aircraft, legs: [...legs, leg], pickup, dropoff });
    }
  }
  return rides;
}

/** In the order in which they need a planner's eye. */
export const STAGES = [
  "unserved",
  "pending",
  "set_down",
  "on_board",
  "planned",
  "delivered",
  "cancelled",
] as const;
export type Stage = (typeof STAGES)[number];

export function stageOf(id: string, ride: Ride | undefined, plan: Plan, now: number): Stage {
  if (plan.unserved.some((entry) => entry.request === id)) return "unserved";
  if (!ride) return "pending";
  const begun = ride.legs.filter((leg) => phaseOf(leg, now) !== "planned");
  const last = begun.at(-1);
  if (!last) return "planned";
  if (phaseOf(last, now) === "airborne") return "on_board";
  if (begun.length === ride.legs.length) return "delivered";
  const handedOver = plan.handovers.some((h) => h.request === id && h.leg === last.id);
  return handedOver ? "set_down" : "on_board";
}

/** The minutes from the dropoff to the deadline. */
export function slackMin(request: Request, ride: Ride | undefined): number | null {
  if (!request.dropoff_before || ride?.legs.at(-1)?.to !== request.destination) return null;
  return minutesBetween(ride.dropoff, request.dropoff_before);
}
