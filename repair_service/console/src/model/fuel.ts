/** Which landings are only for fuel. */

import type { Leg } from "../api/types";
import { distanceNm, type Place } from "../map/geometry";

export interface Stop extends Place {
  code: string;
  fuel?: boolean;
}

/**
 * The ids of the legs of one route that land at a fuel airport with nobody getting on or off, on
 * a way that is too long to fly nonstop.
 */
export function fuelStops(route: Leg[], rangeNm: number | null | undefined, airports: Stop[]) {
  if (!rangeNm) return [];
  const at = (code?: string) => airports.find((each) => each.code === code);
  return ways(route).flatMap((way) => {
    const [from, to] = [at(way[0]?.from), at(way.at(-1)?.to)];
    if (!from || !to || distanceNm(from, to) <= rangeNm) return [];
    return way.slice(0, -1).flatMap((leg) => (at(leg.to)?.fuel ? leg.id : []));
  });
}

/** The runs of flights that have the same patients on board. */
function ways(route: Leg[]): Leg[][] {
  const load = (leg?: Leg) => leg?.kind === "flight" && leg.patients.join();
  const found: Leg[][] = [];
  for (const [place, leg] of route.entries()) {
    if (leg.kind === "flight" && load(leg) === load(route[place - 1])) found.at(-1)?.push(leg);
    else found.push([leg]);
  }
  return found;
}
