/** Winds aloft, interpolated as the engine does it, so that the map shows what is flown in. */

import type { Day, Schemas } from "../api/types";
import { distanceNm, type Place, RADIANS } from "./geometry";

export type WindSample = Schemas["WindSample"];
type Wind = Schemas["Wind"];
type Level = [feet: number, wind: WindSample];

const NEIGHBOURS = 6;

/** The fleet's cruising altitudes, the commonest first. */
export function cruiseAltitudes({ aircraft }: Day): number[] {
  const fleets = Map.groupBy(
    aircraft.flatMap(({ cruise_ft }) => cruise_ft ?? []),
    (feet) => feet,
  );
  return [...fleets].sort(([, a], [, b]) => b.length - a.length).map(([feet]) => feet);
}

/** One wind for each sampled place. */
export function windsAt(samples: WindSample[], altitude_ft: number): WindSample[] {
  const stations = Map.groupBy(samples, ({ lat, lon }) => `${lat} ${lon}`);
  return [...stations.values()].map((own) => {
    const byLevel = new Map(own.map((each) => [each.altitude_ft ?? altitude_ft, each]));
    const levels = [...byLevel].sort(([a], [b]) => a - b);
    const below = levels.findLast(([feet]) => feet <= altitude_ft);
    const above = levels.find(([feet]) => feet >= altitude_ft);
    const [[low, lower], [high, upper]] = [below ?? above, above ?? below] as [Level, Level];
    const share = high === low ? 0 : (altitude_ft - low) / (high - low);
    const wind = mean([
      [lower, 1 - share],
      [upper, share],
    ]);
    return { ...lower, ...wind, altitude_ft };
  });
}

/** The wind that a leg centred on a place flies in, by Franke and Little's weights. */
export function windOver(place: Place, stations: WindSample[]): Wind {
  const nearest = stations
    .map((wind) => ({ wind, nm: Math.max(distanceNm(place, wind), 0.001) }))
    .sort((a, b) => a.nm - b.nm);
  // The margin keeps some weight where the nearest stations are all equally far.
  const reachNm = 1.001 * (nearest[NEIGHBOURS]?.nm ?? Number.POSITIVE_INFINITY);
  const within = nearest.filter(({ nm }) => nm < reachNm);
  return mean(within.map(({ wind, nm }) => [wind, (1 / nm - 1 / reachNm) ** 2]));
}

/** As vectors, so that 350° and 010° give 360° and not 180°. */
function mean(winds: [wind: Wind, weight: number][]): Wind {
  let [north, east, total] = [0, 0, 0];
  for (const [{ from_deg, speed_kt }, weight] of winds) {
    north += weight * speed_kt * Math.cos(from_deg * RADIANS);
    east += weight * speed_kt * Math.sin(from_deg * RADIANS);
    total += weight;
  }
  const from_deg = (Math.atan2(east, north) / RADIANS + 360) % 360;
  return { from_deg, speed_kt: Math.hypot(north, east) / total };
}
