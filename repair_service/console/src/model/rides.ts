/** What a plan does for each request. */

import type { DayEvent, Leg, Plan, Request } from "../api/types";
import type { Live } from "./days";
import { allLegs, phaseOf } from "./legs";
import { minutesBetween } from "./time";

export interface Ride {
  /** The last one, when the patient is handed over on the way. */
  aircraft: string;
  legs: Leg[];
  pickup: string;
  dropoff: string;
}

export function ridesIn(plan: Plan): Map<string, Ride> {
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
  "carried_over",
  "cancelled",
] as const;
export type Stage = (typeof STAGES)[number];

export function stageOf(id: string, ride: Ride | undefined, plan: Plan, now: number): Stage {
  const unserved = plan.unserved.find((entry) => entry.request === id);
  if (unserved) return isCarriedOver(unserved) ? "carried_over" : "unserved";
  if (!ride) return "pending";
  const begun = ride.legs.filter((leg) => phaseOf(leg, now) !== "planned");
  const last = begun.at(-1);
  if (!last) return "planned";
  if (phaseOf(last, now) === "airborne") return "on_board";
  if (begun.length === ride.legs.length) return "delivered";
  const handedOver = plan.handovers.some((h) => h.request === id && h.leg === last.id);
  return handedOver ? "set_down" : "on_board";
}

export function isUrgent({ priority = "non_urgent" }: Pick<Request, "priority">): boolean {
  return priority !== "non_urgent";
}

/** The stage of a request of the day, which may have been cancelled. */
export function stageIn(day: Live, id: string, ride: Ride | undefined, now: number): Stage {
  if (ride || !day.cancelled.some((each) => each.id === id))
    return stageOf(id, ride, day.plan, now);
  const cause = day.log.findLast(
    (entry) => entry.type === "request_cancelled" && entry.request === id,
  );
  return cause && isCarrying(cause) ? "carried_over" : "cancelled";
}

/** To carry over a patient who has not flown, the service cancels them under such an id. */
export function isCarrying({ id, type }: DayEvent): boolean {
  return type === "request_cancelled" && id.startsWith("carried-");
}

/** Listed as unserved, but a later day has the patient now. */
export function isCarriedOver({ reason }: Plan["unserved"][number]): boolean {
  return reason === "carried_over";
}

/** The minutes from the dropoff to the deadline. */
export function slackMin(request: Request, ride: Ride | undefined): number | null {
  if (!request.dropoff_before || ride?.legs.at(-1)?.to !== request.destination) return null;
  return minutesBetween(ride.dropoff, request.dropoff_before);
}
