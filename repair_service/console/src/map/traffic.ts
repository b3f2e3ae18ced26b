/** Routes, airports and aircraft, as layers for the map. */

import L from "leaflet";
import type { AirportInfo, Plan } from "../api/types";
import { allLegs, isClosed, legsOf, loadOf, movedLegs, phaseOf, whereabouts } from "../model/legs";
import { isSelected, marked, type Selection, select, selection } from "../state/focus";
import type { Live } from "../state/live";
import { places } from "../state/places";
import { classes, element } from "../ui/element";
import { along, arc, courseDeg } from "./geometry";

/** Two layers with one key look alike, so the one on the map can stay, under the user's pointer. */
export type Keyed = [key: string, layer: L.Layer];

export function routeLines(plan: Plan, now: number): Keyed[] {
  const moved = movedLegs(plan);
  const rank = (id: string) => (marked.value.legs.has(id) ? 2 : moved.has(id) ? 1 : 0);
  return allLegs(plan)
    .sort((a, b) => rank(a.id) - rank(b.id))
    .flatMap((leg): Keyed[] => {
      const [from, to] = [places.value.get(leg.from), places.value.get(leg.to)];
      if (!from || !to) return [];
      const className = classes(
        "route",
        phaseOf(leg, now),
        leg.kind === "diversion" ? "diversion" : leg.patients.length ? "loaded" : "ferry",
        moved.has(leg.id) && "moved",
        selection.value && (marked.value.legs.has(leg.id) ? "marked" : "dimmed"),
      );
      const line = L.polyline(arc(from, to), { className }).on("click", () =>
        select("leg", leg.id),
      );
      return [[[leg.id, leg.from, leg.to, className].join(), line]];
    });
}

export function markers(day: Live, plan: Plan, now: number): Keyed[] {
  const parked = new Map<string, string[]>();
  const flying: Keyed[] = [];
  for (const aircraft of day.day.aircraft) {
    const where = whereabouts(aircraft, legsOf(plan, aircraft.id), now);
    if ("airport" in where) {
      parked.set(where.airport, [...(parked.get(where.airport) ?? []), aircraft.id]);
      continue;
    }
    const [from, to] = [places.value.get(where.leg.from), places.value.get(where.leg.to)];
    if (!from || !to) continue;
    const plane = element("i", "plane");
    plane.style.rotate = `${Math.round(courseDeg(from, to, where.share))}deg`;
    const className = classes("aircraft", marked.value.aircraft.has(aircraft.id) && "marked");
    const html = element("div", className, plane, element("span", "name", aircraft.id));
    html.title = `${aircraft.id} to ${where.leg.to}: ${loadOf(where.leg)}. Position estimated`;
    flying.push(marker(along(from, to, where.share), html, { kind: "aircraft", id: aircraft.id }));
  }
  const airports = airportsOf(day, plan).map((airport) =>
    airportMarker(airport, day, parked.get(airport.code) ?? [], now),
  );
  return [...airports, ...flying];
}

/** Those that matter today. A day may list many more. */
export function airportsOf(day: Live, plan: Plan): AirportInfo[] {
  const codes = [
    ...day.day.aircraft.map(({ base }) => base),
    ...day.day.requests.flatMap(({ origin, destination }) => [origin, destination]),
    ...(day.day.closures ?? []).map(({ airport }) => airport),
    ...allLegs(plan).flatMap((leg) => [leg.from, leg.to]),
  ];
  return [...new Set(codes)].flatMap((code) => places.value.get(code) ?? []);
}

function airportMarker(
  { code, lat, lon, town }: AirportInfo,
  day: Live,
  parked: string[],
  now: number,
) {
  const closed = isClosed(day.day, code, now);
  const waiting = day.day.requests.some(
    ({ id, origin, destination }) =>
      isSelected("request", id) && [origin, destination].includes(code),
  );
  const chosen = parked.filter((id) => marked.value.aircraft.has(id));
  const isMarked = waiting || isSelected("airport", code) || chosen.length > 0;
  const name = [code, closed && "closed", chosen.length === 1 && `· ${chosen[0]}`];
  const html = element(
    "div",
    classes("airport", closed && "closed", parked.length > 0 && "parked", isMarked && "marked"),
    element("i", "dot", closed ? "✕" : parked.length ? String(parked.length) : ""),
    element("span", "name", classes(...name)),
  );
  html.title = `${code} ${town}${parked.length ? `\nOn the ground: ${parked.join(", ")}` : ""}`;
  return marker([lat, lon], html, { kind: "airport", id: code });
}

function marker(at: L.LatLngTuple, html: HTMLElement, { kind, id }: Selection): Keyed {
  const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
  const zIndexOffset =
    (kind === "aircraft" ? 2000 : 0) + (html.matches(".marked, .closed") ? 1000 : 0);
  // The timeline and the table reach everything by keyboard, without fifty more tab stops.
  const made = L.marker(at, { icon, zIndexOffset, keyboard: false });
  return [html.outerHTML, made.on("click", () => select(kind, id))];
}
