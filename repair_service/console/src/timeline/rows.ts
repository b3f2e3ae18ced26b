/** The timeline's rows and what lies on them. */

import type { DataGroup, DataItem } from "vis-timeline";
import type { Closure, Leg, Plan } from "../api/types";
import { dutyOf, legsOf, loadOf, movedLegs, phaseOf } from "../model/legs";
import { clockTime, instant, MINUTE_MS } from "../model/time";
import { marked, type Selection, select } from "../state/focus";
import type { Live } from "../state/live";
import { townOf } from "../state/places";
import { classes, element } from "../ui/element";

const CLOSURES = "closures";
const LAST_STOP_MS = 45 * MINUTE_MS;

/** Plain data, so that a row or an item is drawn again only when it differs. */
export interface Row extends DataGroup {
  id: string;
  content: string;
  order: number;
  aircraft?: string;
  remark?: string;
  alarming?: boolean;
}

export interface Item extends DataItem {
  id: string;
  /** Stands in for content that does not fit. */
  brief?: string;
  hint?: string;
  selects?: Selection;
}

export function isIdle(day: Live, plan: Plan, id: string): boolean {
  return !legsOf(plan, id).length && !day.unavailable.includes(id);
}

export function layOut(day: Live, plan: Plan, now: number, withIdle: boolean) {
  const fleet = new Map(day.day.aircraft.map((aircraft) => [aircraft.id, aircraft]));
  // A preview may fly an aircraft that the day does not have yet.
  const ids = new Set([...fleet.keys(), ...plan.routes.map((route) => route.aircraft)]);
  const closures = day.day.closures ?? [];
  const rows: Row[] = closures.length ? [{ id: CLOSURES, content: "Closures", order: -1 }] : [];
  const items = closureItems(closures, plan.date);
  const moved = movedLegs(plan);

  for (const [order, id] of [...ids].entries()) {
    const [idle, isMarked] = [isIdle(day, plan, id), marked.value.aircraft.has(id)];
    if (idle && !withIdle && !isMarked) continue;
    const [group, legs, aircraft] = [`aircraft ${id}`, legsOf(plan, id), fleet.get(id)];
    const state = stateOf(day, id, now);
    rows.push({
      id: group,
      content: id,
      aircraft: id,
      remark: state || aircraft?.level_of_care,
      alarming: !!state,
      order: order + (idle ? ids.size : 0),
      className: classes(
        "crew",
        isMarked && "marked",
        legs.some((leg) => moved.has(leg.id)) && "moved",
      ),
    });
    if (aircraft) {
      const duty = dutyOf(aircraft, legs, day.day);
      items.push({
        id: `duty ${id}`,
        group,
        ...duty,
        type: "background",
        content: "",
        className: "duty",
      });
    }
    for (const [place, leg] of legs.entries()) {
      items.push({ ...legItem(leg, plan.date, now, moved.has(leg.id)), group });
      items.push({ ...stopItem(leg, legs[place + 1]), group });
    }
  }
  return { rows, items };
}

export function drawRow(row: Row): HTMLElement {
  const { aircraft, content, remark = "" } = row;
  if (!aircraft) return element("span", "row-name", content);
  const name = element(
    "button",
    "row-name",
    element("b", "", content),
    element("small", row.alarming ? "warn-text" : "", remark),
  );
  name.title = aircraft;
  name.onclick = () => select("aircraft", aircraft);
  return name;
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
  label.title = item.hint ?? "";
  return label;
}

function stateOf(day: Live, id: string, now: number): string {
  if (day.unavailable.includes(id)) return "grounded";
  if (instant(day.delayed[id] ?? "") > now) return "delayed";
  return day.locked.includes(id) ? "locked" : "";
}

function legItem(leg: Leg, date: string, now: number, moved: boolean): Item {
  const phase = phaseOf(leg, now);
  const load = leg.kind === "diversion" ? "diversion" : leg.patients.length ? "loaded" : "ferry";
  const times = `${clockTime(leg.takeoff, date)}–${clockTime(leg.landing, date)}`;
  return {
    id: `leg ${leg.id}`,
    start: instant(leg.takeoff),
    end: instant(leg.landing),
    content: load === "diversion" ? "Diverted" : leg.patients.join(" "),
    brief: leg.patients.length ? `×${leg.patients.length}` : "",
    hint: `${leg.id}: ${leg.from} → ${leg.to}, ${times}\n${loadOf(leg)}, ${phase}${moved ? ", changed" : ""}`,
    className: classes(
      "leg",
      phase,
      load,
      moved && "moved",
      marked.value.legs.has(leg.id) && "marked",
    ),
    selects: { kind: "leg", id: leg.id },
  };
}

function stopItem(leg: Leg, next: Leg | undefined): Item {
  const start = instant(leg.landing);
  const end = next ? Math.max(start, instant(next.takeoff)) : start + LAST_STOP_MS;
  return {
    id: `stop ${leg.id}`,
    start,
    end,
    type: "background",
    content: leg.to,
    className: "stop",
  };
}

/** Airports that close together share one bar, or a snowstorm would fill the chart. */
function closureItems(closures: Closure[], date: string): Item[] {
  const together = Map.groupBy(closures, ({ from, until }) => `closure ${from} ${until}`);
  return [...together].map(([id, group]) => {
    const { airport, from, until } = group[0] as Closure;
    const names = group.map((each) => `${each.airport} ${townOf(each.airport)}`);
    return {
      id,
      group: CLOSURES,
      start: instant(from),
      end: instant(until),
      content: group.map((each) => each.airport).join(" "),
      brief: `×${group.length}`,
      hint: [`Closed ${clockTime(from, date)}–${clockTime(until, date)}`, ...names].join("\n"),
      className: "closure",
      selects: { kind: "airport", id: airport },
    };
  });
}
