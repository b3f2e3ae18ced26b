/** Finds a day's last change worth reading, behind any routine reports that have followed it. */

import { answer, api } from "../api/client";
import type { Plan } from "../api/types";
import type { Live } from "../model/days";

type Heard = Omit<Live, "lastChange">;

/** Events that are news only if they move somebody. */
const ROUTINE = new Set([
  "told",
  "alarm_acknowledged",
  "leg_departed",
  "leg_arrived",
  "leg_estimated",
  "previous_day_changed",
]);
/** A page that has just opened reads this many old plans, then goes by the log alone. */
const MOST_READ = 20;

export async function lastChangeOf(day: Heard, known: Live | null): Promise<Plan> {
  let plan = day.plan;
  for (let read = 0; read <= MOST_READ && plan.changes && isRoutine(plan.changes, day); read++) {
    const { since } = plan.changes;
    if (known && known.lastChange.version <= since && since <= known.plan.version)
      return known.lastChange;
    const version = read < MOST_READ ? since : lastDecided(day, plan.seq);
    const params = { path: { date: day.date, version } };
    const earlier = await answer(api.GET("/api/days/{date}/plans/{version}", { params })).catch(
      // The latest plan must not be kept waiting for an old one.
      () => null,
    );
    if (!earlier) break;
    plan = earlier;
  }
  return plan;
}

function isRoutine(changes: NonNullable<Plan["changes"]>, { day }: Heard): boolean {
  const shifts = [
    ...changes.times.flatMap(({ pickup_min, dropoff_min }) => [pickup_min, dropoff_min]),
    ...changes.legs_shifted.flatMap(({ takeoff_min, landing_min }) => [takeoff_min, landing_min]),
  ];
  return (
    changes.events.every(({ type, overtaken }) => ROUTINE.has(type) && !overtaken) &&
    changes.requests.length + changes.legs_added.length + changes.legs_dropped.length === 0 &&
    shifts.every((minutes) => Math.abs(minutes) <= (day.rules?.tell_after_min ?? 0))
  );
}

/** The version that followed the last event, up to `upTo`, that was not of a routine kind. */
function lastDecided({ log, versions }: Heard, upTo: number): number {
  const decided = log.findLast(({ seq, type }) => seq <= upTo && !ROUTINE.has(type))?.seq ?? 0;
  return versions.find(({ seq, final }) => final && seq >= decided)?.version ?? 1;
}
