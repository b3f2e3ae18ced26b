/** Routes, airports and aircraft, as layers for the map. */

import L from "leaflet";
import type { AirportInfo } from "../api/types";
import {
  isInForce,
  type Restriction,
  restrictionsOf,
  restrictionWords,
  stateOf,
} from "../model/closures";
import { keyOf, type Live, plansOf, type Thing } from "../model/days";
import { along, arc, courseDeg } from "../model/geometry";
import { allLegs, DOUBT_NAMES, isAssumed, loadOf, phaseOf, statusOf } from "../model/legs";
import { airframesOf, currentShift, type Shift, whereabouts } from "../model/shifts";
import { moved } from "../state/changes";
import { isSelected, select, selection } from "../state/focus";
import { isMarked } from "../state/marks";
import { airportsOf, places } from "../state/places";
import { pageDate } from "../state/present";
import { classes, element } from "../ui/element";
import { CATEGORIES, type Category, verdictOf } from "../weather/categories";
import { conditionsAt } from "../weather/reports";

/** Two layers with one key look alike, so the one on the map can stay, under the user's pointer. */
export type Keyed = [key: string, layer: L.Layer];

export function routeLines(days: Live[], now: number): Keyed[] {
  const rank = (thing: Thing) => (isMarked(thing) ? 2 : moved.value.has(keyOf(thing)) ? 1 : 0);
  return allLegs(...plansOf(days))
    .map((leg) => ({ leg, thing: { kind: "leg", id: leg.id, date: leg.date } as const }))
    .sort((a, b) => rank(a.thing) - rank(b.thing))
    .flatMap(({ leg, thing }): Keyed[] => {
      const [from, to] = [places.value.get(leg.from), places.value.get(leg.to)];
      if (!from || !to) return [];
      const className = classes(
        "route",
        phaseOf(leg, now),
        leg.kind === "diversion" ? "diversion" : leg.patients.length ? "loaded" : "ferry",
        isAssumed(leg, now) && "assumed",
        leg.doubt && "doubt",
        moved.value.has(keyOf(thing)) && "moved",
        selection.value && (isMarked(thing) ? "marked" : "dimmed"),
      );
      const line = L.polyline(arc(from, to), { className }).on("click", () => select(thing));
      return [[[keyOf(thing), leg.from, leg.to, className].join(), line]];
    });
}

/** One marker for each airframe, however many crews share it. */
export function markers(days: Live[], now: number): Keyed[] {
  const parked = new Map<string, Shift[][]>();
  const flying: Keyed[] = [];
  for (const [airframe, shifts] of airframesOf(days)) {
    const shift = currentShift(shifts, now);
    const where = whereabouts(shifts, now);
    if ("airport" in where) {
      parked.set(where.airport, [...(parked.get(where.airport) ?? []), shifts]);
      continue;
    }
    const [from, to] = [places.value.get(where.leg.from), places.value.get(where.leg.to)];
    if (!from || !to) continue;
    const plane = element("i", "plane");
    plane.style.rotate = `${Math.round(courseDeg(from, to, where.share))}deg`;
    const { leg, assumed } = where;
    const looks = [assumed && "assumed", leg.doubt && "doubt", shifts.some(isMarked) && "marked"];
    const name = leg.doubt ? `${airframe}: ${DOUBT_NAMES[leg.doubt].toLowerCase()}` : airframe;
    const label = element("span", "name", assumed ? `${name}?` : name);
    const html = element("div", classes("aircraft", ...looks), plane, label);
    html.title = `${airframe} to ${leg.to}: ${loadOf(leg)}. ${statusOf(leg, now)}. Position estimated`;
    flying.push(marker(along(from, to, where.share), html, shift));
  }
  const restricted = Map.groupBy(restrictionsOf(days), ({ airport }) => airport);
  const airports = airportsOf(days).map((airport) => {
    const [here, own] = [parked.get(airport.code), restricted.get(airport.code)];
    return airportMarker(airport, days, here ?? [], own ?? [], now);
  });
  return [...airports, ...flying];
}

const RESTRICTED = { all: "closed", some: "partly-closed", risk: "at-risk" };

function airportMarker(
  { code, lat, lon, town }: AirportInfo,
  days: Live[],
  airframes: Shift[][],
  restrictions: Restriction[],
  now: number,
) {
  const [state, conditions] = [stateOf(restrictions, now), conditionsAt(code)];
  const waiting = days.some(({ date, day }) =>
    day.requests.some(
      ({ id, origin, destination }) =>
        isSelected({ kind: "request", id, date }) && [origin, destination].includes(code),
    ),
  );
  const isUnsure = (shifts: Shift[]) => whereabouts(shifts, now).assumed;
  const names = (all: Shift[][]) =>
    all.map((shifts) => `${shifts[0]?.airframe}${isUnsure(shifts) ? " (assumed)" : ""}`);
  const count = `${airframes.length || ""}${airframes.some(isUnsure) ? "?" : ""}`;
  const [parked, chosen] = [names(airframes), names(airframes.filter((all) => all.some(isMarked)))];
  const marked = waiting || isSelected({ kind: "airport", id: code }) || chosen.length > 0;
  const name = [code, state?.words, chosen.length === 1 && `· ${chosen[0]}`];
  const sign = state?.extent === "all" ? "✕" : count || (state ? "!" : "");
  const html = element(
    "div",
    classes(
      "airport",
      state && RESTRICTED[state.extent],
      parked.length > 0 && "parked",
      airframes.some(isUnsure) && "assumed",
      marked && "marked",
    ),
    conditions ? badge(conditions.category) : "",
    sign || !conditions ? element("i", "dot", sign) : "",
    element("span", "name", classes(...name)),
  );
  const hints = [
    `${code} ${town}`,
    conditions && verdictOf(conditions),
    conditions?.metar?.raw,
    ...restrictions
      .filter((each) => isInForce(each, now))
      .map((each) => restrictionWords(each, pageDate.value)),
    parked.length > 0 && `On the ground: ${parked.join(", ")}`,
  ];
  html.title = hints.filter(Boolean).join("\n");
  return marker([lat, lon], html, { kind: "airport", id: code });
}

function badge(category: Category): HTMLElement {
  const made = element("i", "category", CATEGORIES[category].letter);
  made.dataset.category = category;
  return made;
}

/** Where markers overlap, the later of these is on top. Good weather never hides bad. */
const STACKED = [
  ":has([data-category=unknown])",
  ":has([data-category$=IFR]), .at-risk",
  ".closed, .partly-closed",
  ".aircraft",
  ".marked",
];

function marker(at: L.LatLngTuple, html: HTMLElement, thing: Thing): Keyed {
  const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
  const zIndexOffset = 1000 * (STACKED.findLastIndex((look) => html.matches(look)) + 1);
  // The timeline and the table reach everything by keyboard, without fifty more tab stops.
  const made = L.marker(at, { icon, zIndexOffset, keyboard: false });
  return [keyOf(thing) + html.outerHTML, made.on("click", () => select(thing))];
}
