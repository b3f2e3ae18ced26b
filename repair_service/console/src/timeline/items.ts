/** What lies on the timeline's rows: duties, legs, stops, outages and closures. */

import type { DataItem } from "vis-timeline";
import {
  extentOf,
  fewAircraft,
  type Restriction,
  restrictionWords,
  termsOf,
} from "../model/closures";
import { keyOf, type Thing } from "../model/days";
import { isAssumed, isHeldUp, loadOf, type OwnedLeg, phaseOf, statusOf } from "../model/legs";
import { currentShift, knownOutages, type Shift } from "../model/shifts";
import { instant, MINUTE_MS, timeOfDay } from "../model/time";
import { percent } from "../model/words";
import { moved } from "../state/changes";
import { isMarked } from "../state/marks";
import { nameOf } from "../state/names";
import { townOf } from "../state/places";
import { pageDate } from "../state/present";
import { classes, element } from "../ui/element";
import type { Span } from "./span";

const LAST_STOP_MS = 45 * MINUTE_MS;

/** Plain data, so that an item is drawn again only when it differs. */
export interface Item extends DataItem {
  id: string;
  /** Stands in for content that does not fit. */
  brief?: string;
  hint?: string;
  selects?: Thing;
}

export function drawItem(item: Item): HTMLElement {
  const text = item.content as string;
  const label = element(
    "span",
    "label",
    element("span", "full", text),
    element("span", "brief", item.brief ?? ""),
  );
  label.style.setProperty("--letters", String(text.length));
  label.style.setProperty("--brief-letters", String(item.brief?.length ?? 0));
  label.title = item.hint ?? "";
  return label;
}

/** The band of a duty, and the shift's name in the widest part of it that is free and in sight. */
export function dutyItems(shift: Shift, name: string, span: Span): Item[] {
  const [key, { start, end }] = [keyOf(shift), shift];
  const band = background(`duty ${key}`, [start, end], "", "duty");
  const free = name && widestGap(shift, span);
  return free ? [band, background(`name ${key}`, free, name, "shift-name")] : [band];
}

export function legItems(legs: OwnedLeg[], emergent: Set<string>, now: number): Item[] {
  return legs.flatMap((leg, place) => {
    const [landing, next] = [endOf(leg, now), legs[place + 1]];
    const leaves = next ? Math.max(landing, instant(next.takeoff)) : landing + LAST_STOP_MS;
    const code = background(`stop ${leg.date} ${leg.id}`, [landing, leaves], leg.to, "stop");
    const fuel = { content: `${leg.to} fuel`, brief: "fuel", className: "stop fuel" };
    const stop = leg.fuel_stop ? { ...code, ...fuel } : code;
    // A code is drawn in the first lane, where it would seem to belong to another bar.
    return [legItem(leg, emergent, now), ...(isHeldUp(leg, now) ? [] : [stop])];
  });
}

export function outageItems(shifts: Shift[], now: number): Item[] {
  const { airframe, id, date } = currentShift(shifts, now);
  return knownOutages(shifts).map(({ from, until }) => ({
    id: `outage ${airframe} ${from}`,
    start: instant(from),
    end: instant(until),
    content: "Outage",
    hint: `Known outage or break, ${between(from, until)}`,
    className: "leg outage",
    selects: { kind: "aircraft", id, date },
  }));
}

/** Airports that close together share one bar, or a snowstorm would fill the chart. */
export function closureItems(restrictions: Restriction[]): Item[] {
  const together = Map.groupBy(
    restrictions,
    (each) => `closure ${each.from} ${each.until} ${termsOf(each)}`,
  );
  return [...together].map(([id, group]) => {
    const first = group[0] as Restriction;
    const { airport, from, until, aircraft, probability, source } = first;
    const codes = group.map((each) => each.airport);
    const terms = [
      probability !== undefined && percent(probability),
      aircraft && `to ${fewAircraft(aircraft)}`,
      source && `(${source.toUpperCase()})`,
    ];
    const names = codes.map((code) => `${code} ${townOf(code)}`);
    return {
      id,
      start: instant(from),
      end: instant(until),
      content: classes(...codes, ...terms),
      brief: codes.length > 1 ? `×${codes.length}` : airport,
      hint: [restrictionWords(first, pageDate.value), ...names].join("\n"),
      className: `closure ${extentOf(first)}`,
      selects: { kind: "airport", id: airport },
    };
  });
}

function legItem(leg: OwnedLeg, emergent: Set<string>, now: number): Item {
  const { date } = leg;
  const thing: Thing = { kind: "leg", id: leg.id, date };
  const [assumed, changed] = [isAssumed(leg, now), moved.value.has(keyOf(thing))];
  const urgent = leg.patients.some((id) => emergent.has(id));
  const load = leg.kind === "diversion" ? "diversion" : leg.patients.length ? "loaded" : "ferry";
  const patients = leg.patients.map((id) => nameOf({ kind: "request", id, date }));
  const status = leg.kind === "flight" && statusOf(leg, now).toLowerCase();
  const state = [
    loadOf({ ...leg, patients }),
    urgent && "emergent",
    leg.fuel_stop && "to a fuel stop",
    status,
    changed && "changed",
  ];
  const marked = (text: string) => `${urgent ? "! " : ""}${text}${assumed || leg.doubt ? "?" : ""}`;
  return {
    id: keyOf(thing),
    start: instant(leg.takeoff),
    end: endOf(leg, now),
    content: load === "diversion" ? "Diverted" : marked(leg.patients.join(" ")),
    brief: urgent ? "!" : marked(leg.patients.length ? `×${leg.patients.length}` : ""),
    hint: `${leg.id}: ${leg.from} → ${leg.to}, ${between(leg.takeoff, leg.landing)}\n${state.filter(Boolean).join(", ")}`,
    className: classes(
      "leg",
      phaseOf(leg, now),
      load,
      urgent && "emergent",
      assumed && "assumed",
      leg.doubt && "doubt",
      changed && "moved",
      isMarked(thing) && "marked",
    ),
    selects: thing,
  };
}

/** The bar of an aircraft that is still out grows with the clock. */
function endOf(leg: OwnedLeg, now: number): number {
  return Math.max(instant(leg.landing), phaseOf(leg, now) === "airborne" ? now : 0);
}

function background(id: string, [start, end]: Span, content: string, className: string): Item {
  return { id, start, end, content, className, type: "background" };
}

function between(from: string, until: string): string {
  return `${timeOfDay(from, pageDate.value)}–${timeOfDay(until, pageDate.value)}`;
}

function widestGap(shift: Shift, [first, last]: Span): Span | undefined {
  const busy = [
    ...shift.legs.map((leg): Span => [instant(leg.takeoff), instant(leg.landing) + LAST_STOP_MS]),
    ...knownOutages([shift]).map(({ from, until }): Span => [instant(from), instant(until)]),
  ].sort((a, b) => a[0] - b[0]);
  return [shift.start, ...busy.map(([, until]) => until)]
    .map(
      (from, place): Span => [
        Math.max(from, first, shift.start),
        Math.min(busy[place]?.[0] ?? last, shift.end, last),
      ],
    )
    .filter(([from, until]) => from < until)
    .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))[0];
}
