/** Great circles. */

export interface Place {
  lat: number;
  lon: number;
}

export const RADIANS = Math.PI / 180;
const EARTH_RADIUS_NM = 3440.065;
const STEPS = 12;

function vector({ lat, lon }: Place): [number, number, number] {
  const [phi, lambda] = [lat * RADIANS, lon * RADIANS];
  return [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)];
}

/** The point that share of the way along. Over a leg's length the chord is as good as the arc. */
export function along(from: Place, to: Place, share: number): [lat: number, lon: number] {
  const [[ax, ay, az], [bx, by, bz]] = [vector(from), vector(to)];
  const [x, y, z] = [ax + (bx - ax) * share, ay + (by - ay) * share, az + (bz - az) * share];
  return [Math.atan2(z, Math.hypot(x, y)) / RADIANS, Math.atan2(y, x) / RADIANS];
}

export function distanceNm(from: Place, to: Place): number {
  const [[ax, ay, az], [bx, by, bz]] = [vector(from), vector(to)];
  return 2 * EARTH_RADIUS_NM * Math.asin(Math.min(1, Math.hypot(ax - bx, ay - by, az - bz) / 2));
}

export function arc(from: Place, to: Place): [number, number][] {
  return Array.from({ length: STEPS + 1 }, (_, step) => along(from, to, step / STEPS));
}

export function courseDeg(from: Place, to: Place, share: number): number {
  const [[lat, lon], [nextLat, nextLon]] = [along(from, to, share), along(from, to, share + 0.01)];
  return Math.atan2((nextLon - lon) * Math.cos(lat * RADIANS), nextLat - lat) / RADIANS;
}
