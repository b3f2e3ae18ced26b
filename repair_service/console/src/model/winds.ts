/** Winds aloft at one altitude. */

import type { Day, Schemas } from "../api/types";

export type WindSample = Schemas["WindSample"];

const RADIANS = Math.PI / 180;

/** The fleet's cruising altitudes, the commonest first. */
export function cruiseAltitudes({ aircraft }: Day): number[] {
  const fleets = Map.groupBy(
    aircraft.flatMap(({ cruise_ft }) => cruise_ft ?? []),
    (feet) => feet,
  );
  return [...fleets].sort(([, a], [, b]) => b.length - a.length).map(([feet]) => feet);
}

/** One wind for each sampled place, as a leg that is centred there would meet it. */
export function windsAt(samples: WindSample[], altitude_ft: number): WindSample[] {
  const stations = Map.groupBy(samples, ({ lat, lon }) => `${lat} ${lon}`);
  return [...stations.values()].map((own) => {
    const byLevel = new Map(own.map((each) => [each.altitude_ft ?? altitude_ft, each]));
    const levels = [...byLevel].sort(([a], [b]) => a - b);
    const below = levels.findLast(([feet]) => feet <= altitude_ft);
    const above = levels.find(([feet]) => feet >= altitude_ft);
    const [[low, lower], [high, upper]] = [below ?? above, above ?? below] as [Level, Level];
    const share = high === low ? 0 : (altitude_ft - low) / (high - low);
    return { ...lower, ...between(lower, upper, share), altitude_ft };
  });
}

type Level = [feet: number, wind: WindSample];

/** As vectors, so that 350° and 010° give 360° and not 180°. */
function between(a: Schemas["Wind"], b: Schemas["Wind"], share: number): Schemas["Wind"] {
  const part = (of: typeof Math.sin) =>
    (1 - share) * a.speed_kt * of(a.from_deg * RADIANS) +
    share * b.speed_kt * of(b.from_deg * RADIANS);
  const [north, east] = [part(Math.cos), part(Math.sin)];
  const from_deg = (Math.atan2(east, north) / RADIANS + 360) % 360;
  return { from_deg, speed_kt: Math.hypot(north, east) };
}
