/** What a plan does for each request. */

import type { DayEvent, Plan, Request } from "../api/types";
import type { Live } from "./days";
import { allLegs, DOUBT_NAMES, isAssumed, type OwnedLeg, phaseOf, statusOf } from "./legs";
import { minutesBetween } from "./time";
import { spoken } from "./words";

export interface Ride {
  /** The last one, when the patient is handed over on the way. */
  aircraft: string;
  legs: OwnedLeg[];
  pickup: string;
  dropoff: string;
}

export function ridesIn(plan: Plan): Map<string, Ride> {
  const rides = new Map<string, Ride>();
  for (const leg of allLegs(plan))
    for (const id of leg.patients) rides.set(id, extended(rides.get(id), leg));
  return rides;
}

function extended(ride: Ride | undefined, leg: OwnedLeg): Ride {
  const { legs = [], pickup = leg.takeoff } = ride ?? {};
  return { aircraft: leg.aircraft, legs: [...legs, leg], pickup, dropoff: leg.landing };
}

/** The part of a trip that matters now. After a set-down it starts there, and is urgent work. */
export function presentPart(request: Request, whole: Ride | undefined, plan: Plan, now: number) {
  let [part, ride] = [request, undefined as Ride | undefined];
  for (const leg of whole?.legs ?? []) {
    ride = extended(ride, leg);
    if (!isSetDownAfter(leg, request.id, plan)) continue;
    if (phaseOf(leg, now) !== "flown" || leg.doubt) break;
    const priority = request.priority === "emergent" ? "emergent" : "urgent";
    [part, ride] = [{ ...request, origin: leg.to, priority }, undefined];
  }
  return { request: part, ride, onward: part !== request };
}

function isSetDownAfter(leg: OwnedLeg, id: string, plan: Plan): boolean {
  return plan.handovers.some((each) => each.request === id && each.leg === leg.id);
}

/** In the order in which they need a planner's eye. */
export const STAGES = [
  "overdue",
  "closed_airport",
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
  const doubt = ride?.legs.findLast((leg) => leg.doubt || leg.arrived)?.doubt;
  if (doubt) return doubt;
  const unserved = plan.unserved.find((entry) => entry.request === id);
  if (unserved) return isCarriedOver(unserved) ? "carried_over" : "unserved";
  if (!ride) return "pending";
  const last = lastBegun(ride, now);
  if (!last) return "planned";
  if (phaseOf(last, now) === "airborne") return "on_board";
  if (isSetDownAfter(last, id, plan)) return "set_down";
  return last === ride.legs.at(-1) ? "delivered" : "on_board";
}

function lastBegun(ride: Ride | undefined, now: number): OwnedLeg | undefined {
  return ride?.legs.findLast((leg) => phaseOf(leg, now) !== "planned");
}

/** No report bears the stage out. Once seen on board, a patient is known to be until delivered. */
export function isStageAssumed(stage: Stage, ride: Ride | undefined, now: number): boolean {
  const last = lastBegun(ride, now);
  if (!last || !isAssumed(last, now)) return false;
  if (stage !== "on_board") return stage === "delivered" || stage === "set_down";
  return !ride?.legs.some((leg) => leg.aircraft === last.aircraft && (leg.departed || leg.arrived));
}

export function stageName(stage: Stage, ride: Ride | undefined, now: number): string {
  if (stage === "overdue" || stage === "closed_airport") return DOUBT_NAMES[stage];
  if (stage === "planned" && ride?.legs[0]) return statusOf(ride.legs[0], now);
  return spoken(isStageAssumed(stage, ride, now) ? `assumed ${stage}` : stage);
}

export function isFinished(stage: Stage): boolean {
  return STAGES.indexOf(stage) >= STAGES.indexOf("delivered");
}

export function emergentIn({ day }: Live): Set<string> {
  return new Set(day.requests.filter((each) => each.priority === "emergent").map(({ id }) => id));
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
