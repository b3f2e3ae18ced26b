/** The part of another day that belongs to the present. */

import type { Live } from "./days";
import { isUrgent } from "./rides";
import { hasYetToFly, isOnDuty, type Shift, shiftsOf } from "./shifts";
import { HOUR_MS, instant } from "./time";

/** A crew is in sight from this long before its duty until this long after, for late reports. */
const MARGIN_MS = 3 * HOUR_MS;

/**
 * The day with only its crews that are at work about now or have an urgent patient to fly, their
 * patients, and those whom nobody flies. Null if that leaves nothing.
 */
export function excerpt(day: Live, now: number, onOffer: (id: string) => boolean): Live | null {
  const { plan } = day;
  const urgent = new Set(day.day.requests.filter(isUrgent).map(({ id }) => id));
  const isNear = (shift: Shift) =>
    isOnDuty(shift, now) || (shift.start - MARGIN_MS <= now && now < shift.end + MARGIN_MS);
  const all = shiftsOf(day);
  const shifts = all.filter((shift) => isNear(shift) || hasYetToFly(shift, urgent, now));
  const atWork = all.some(isNear);
  const toCome = all.some(({ start }) => start > now);
  const unserved = plan.unserved.filter(
    ({ request }) => atWork || (toCome && urgent.has(request)) || onOffer(request),
  );
  if (!shifts.length && !unserved.length) return null;

  const isRecent = ({ until }: { until: string }) => atWork && now < instant(until) + MARGIN_MS;
  const crews = new Set(shifts.map(({ id }) => id));
  const patients = new Set([
    ...unserved.map(({ request }) => request),
    ...shifts.flatMap((shift) =>
      shift.legs.flatMap((leg) => leg.patients).filter((id) => isNear(shift) || urgent.has(id)),
    ),
  ]);
  return {
    ...day,
    cancelled: [],
    day: {
      ...day.day,
      aircraft: shifts.map(({ aircraft }) => aircraft),
      requests: day.day.requests.filter(({ id }) => patients.has(id)),
      closures: day.day.closures?.filter(isRecent),
      risks: day.day.risks?.filter(isRecent),
    },
    plan: {
      ...plan,
      unserved,
      routes: plan.routes.filter(({ aircraft }) => crews.has(aircraft)),
      alerts: plan.alerts.filter(({ request, aircraft }) =>
        request ? patients.has(request) : aircraft ? crews.has(aircraft) : atWork,
      ),
    },
  };
}
