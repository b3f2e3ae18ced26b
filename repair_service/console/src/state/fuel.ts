/** Fuel stops, in whichever plan is on view. */

import { fuelStops } from "../model/fuel";
import { legsOf, type OwnedLeg } from "../model/legs";
import { dayOn } from "./board";
import { places } from "./places";

export function isFuelStop({ id, aircraft, date }: OwnedLeg): boolean {
  const day = dayOn(date);
  const rangeNm = day?.day.aircraft.find((each) => each.id === aircraft)?.max_leg_nm;
  if (!day || !rangeNm) return false;
  // A preview may fly to an airport that its day does not have yet.
  const airports = [...(day.day.airports ?? []), ...places.value.values()];
  return fuelStops(legsOf(day.plan, aircraft), rangeNm, airports).includes(id);
}
