/** Every airport met so far, in the day or in a search. A preview may fly to one of the latter. */

import { signal } from "@preact/signals";
import type { AirportInfo } from "../api/types";

export const places = signal(new Map<string, AirportInfo>());

export function rememberPlaces(airports: AirportInfo[]) {
  places.value = new Map([...places.peek(), ...airports.map((a) => [a.code, a] as const)]);
}

export function townOf(code: string): string {
  const place = places.value.get(code);
  return place?.town || place?.name || "";
}
