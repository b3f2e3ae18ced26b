/** Every airport met so far, in the day or in a search. A preview may fly to one of the latter. */

import { signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { AirportInfo, Schemas } from "../api/types";
import type { Live } from "../model/days";
import { distanceNm, type Place } from "../model/geometry";
import { allLegs } from "../model/legs";
import { pageDate } from "./present";

const MOST_FOUND = 6;

export const places = signal(new Map<string, AirportInfo>());

/** By date: those that only a planner's unsolved edits have, and the service cannot find. */
const unsolved = new Map<string, AirportInfo[]>();

export function rememberPlaces(airports: AirportInfo[]) {
  places.value = new Map([...places.peek(), ...airports.map((a) => [a.code, a] as const)]);
}

export function rememberAirstrips(date: string, airstrips: Schemas["Airport"][]) {
  const unknown = { iata: "", town: "", region: "", country: "", timezone: null };
  const added = airstrips.map(({ code, name = "", lat = 0, lon = 0 }) => {
    return { ...unknown, code, name, lat, lon, utc_offset_min: null };
  });
  unsolved.set(date, [...(unsolved.get(date) ?? []), ...added]);
}

export function townOf(code: string): string {
  const place = places.value.get(code);
  return place?.town || place?.name || "";
}

/** By the start of a code, a name or a town. Best first. */
export async function findAirports(q: string, date = pageDate.value): Promise<AirportInfo[]> {
  const params = { path: { date }, query: { q, limit: MOST_FOUND } };
  const known = await answer(api.GET("/api/days/{date}/airports", { params }));
  const own = (unsolved.get(date) ?? []).filter(
    ({ code, name }) =>
      ` ${code} ${name}`.toLowerCase().includes(` ${q.toLowerCase()}`) &&
      !known.some((each) => each.code === code),
  );
  const exact = known.filter(({ code, iata }) => [code, iata].includes(q.toUpperCase()));
  const found = [...new Set([...exact, ...own, ...known])];
  rememberPlaces(found);
  return found;
}

export function nearestPlace(to: Place) {
  return [...places.value.values()]
    .map((place) => ({ ...place, distanceNm: distanceNm(place, to) }))
    .sort((a, b) => a.distanceNm - b.distanceNm)[0];
}

/** Those that matter today. A day may list many more. */
export function airportsOf(days: Live[]): AirportInfo[] {
  const codes = days.flatMap(({ day, plan }) => [
    ...day.aircraft.map(({ base }) => base),
    ...day.requests.flatMap(({ origin, destination }) => [origin, destination]),
    ...[...(day.closures ?? []), ...(day.risks ?? [])].map(({ airport }) => airport),
    ...allLegs(plan).flatMap((leg) => [leg.from, leg.to]),
  ]);
  return [...new Set(codes)].flatMap((code) => places.value.get(code) ?? []);
}
