/** The timeline's rows: one for each airframe, and one for each kind of closure. */

import type { DataGroup } from "vis-timeline";
import { type Extent, extentOf, restrictionsOf } from "../model/closures";
import { keyOf, type Live, type Thing } from "../model/days";
import { DOUBT_NAMES, isHeldUp, legsOf } from "../model/legs";
import { emergentIn } from "../model/rides";
import {
  airframesOf,
  currentShift,
  hasYetToFly,
  isInOutage,
  isOnDuty,
  isOut,
  knownOutages,
  lacksCrew,
  type Shift,
} from "../model/shifts";
import { instant } from "../model/time";
import { date } from "../state/address";
import { chanceOf } from "../state/chances";
import { moved } from "../state/changes";
import { select } from "../state/focus";
import { isMarked } from "../state/marks";
import { classes, element } from "../ui/element";
import { closureItems, dutyItems, type Item, legItems, outageItems } from "./items";
import type { Span } from "./span";

/** A row's name says what its bars mean, however narrow they are. Risks go under the aircraft. */
const CLOSURE_ROWS: Record<Extent, Row> = {
  all: { id: "closures", content: "Closures", order: -2 },
  some: { id: "partial closures", content: "Closed to some", order: -1 },
  risk: { id: "risks", content: "May close", order: Number.MAX_SAFE_INTEGER },
};

/** Plain data, so that a row is drawn again only when it differs. */
export interface Row extends DataGroup {
  id: string;
  content: string;
  order: number;
  selects?: Thing;
  remark?: string;
  alarming?: boolean;
  hint?: string;
  /** More than one where bars overlap, as that of an aircraft still out does its later legs. */
  lanes?: number;
}

/** Nothing to fly, nothing wrong, and no crew standing by for a call now. */
export function isIdle(shifts: Shift[], now: number): boolean {
  const standsBy = (shift: Shift) => !date.value && isOnDuty(shift, now);
  return (
    !shifts.some((shift) => shift.legs.length || isOut(shift) || standsBy(shift)) &&
    !knownOutages(shifts).length
  );
}

export function layOut(days: Live[], now: number, span: Span, withIdle: boolean) {
  const { rows, items } = layOutClosures(days, span);
  // The last day's order stands, so that no row moves as an earlier day's crews go home.
  const [airframes, order] = [airframesOf(days), [...airframesOf(days.toReversed()).keys()]];

  for (const [airframe, shifts] of airframes) {
    const idle = isIdle(shifts, now);
    if (idle && !withIdle && !shifts.some(isMarked)) continue;
    const emergent = shifts.some((shift) => hasYetToFly(shift, emergentIn(shift.day), now));
    const tier = idle ? 2 : emergent ? 0 : 1;
    const row = rowOf(airframe, shifts, now, tier * order.length + order.indexOf(airframe));
    const named = shifts.some((shift) => crewOf(shift) !== airframe);
    const own = shifts.flatMap((shift) => [
      ...dutyItems(shift, named ? crewOf(shift) : "", span),
      ...legItems(shift.legs, emergentIn(shift.day), now),
    ]);
    own.push(...outageItems(shifts, now));
    rows.push(row);
    items.push(...own.map((item) => ({ ...item, group: row.id })));
  }

  // A preview may fly an aircraft that its day does not have yet.
  for (const day of days) {
    for (const { aircraft: id } of day.plan.routes) {
      if (day.day.aircraft.some((each) => each.id === id)) continue;
      const group = `aircraft ${id}`;
      if (!rows.some((row) => row.id === group))
        rows.push({ id: group, content: id, order: 2 * order.length, className: "crew moved" });
      const own = legItems(legsOf(day.plan, id), emergentIn(day), now);
      items.push(...own.map((item) => ({ ...item, group })));
    }
  }
  return { rows, items };
}

function layOutClosures(days: Live[], [first]: Span) {
  const [rows, items]: [Row[], Item[]] = [[], []];
  const shown = restrictionsOf(days).filter(
    ({ until }) => days.length === 1 || instant(until) > first,
  );
  for (const [extent, own] of Map.groupBy(shown, extentOf)) {
    const [row, bars] = [CLOSURE_ROWS[extent], closureItems(own)];
    const depths = bars.map(
      (bar) =>
        bars.filter(({ start, end = start }) => start <= bar.start && bar.start < end).length,
    );
    rows.push({ ...row, lanes: Math.max(...depths) });
    items.push(...bars.map((bar) => ({ ...bar, group: row.id })));
  }
  return { rows, items };
}

export function drawRow({ selects, content, remark = "", alarming, hint }: Row): HTMLElement {
  if (!selects) return element("span", "row-name", content);
  const name = element(
    "button",
    "row-name",
    element("b", "", content),
    element("small", alarming ? "warn-text" : "", remark),
  );
  name.title = hint ? `${content}\n${hint}` : content;
  name.onclick = () => select(selects);
  return name;
}

function rowOf(airframe: string, shifts: Shift[], now: number, order: number): Row {
  const shift = currentShift(shifts, now);
  const fragile = shifts.flatMap((each) => {
    const chance = chanceOf(each);
    return chance?.fragile ? [{ ...chance, id: each.id }] : [];
  });
  const state = stateOf(shift, now) || (fragile[0]?.brief ?? "");
  const changed = shifts.some(({ date, legs }) =>
    legs.some(({ id }) => moved.value.has(keyOf({ kind: "leg", id, date }))),
  );
  return {
    id: `aircraft ${airframe}`,
    content: airframe,
    selects: { kind: "aircraft", id: shift.id, date: shift.date },
    remark:
      state || (date.value || isOnDuty(shift, now) ? shift.aircraft.level_of_care : "off duty"),
    alarming: !!state,
    hint: fragile.map(({ id, words }) => `${id} is fragile: ${words}`).join("\n"),
    lanes: shifts.some(({ legs }) => legs.some((leg) => isHeldUp(leg, now))) ? 2 : 1,
    order,
    className: classes("crew", shifts.some(isMarked) && "marked", changed && "moved"),
  };
}

function crewOf({ id, aircraft: { crew } }: Shift): string {
  return crew && crew !== id ? `${id} · ${crew}` : id;
}

function stateOf(shift: Shift, now: number): string {
  const { day, id } = shift;
  const doubt = shift.legs.find((leg) => leg.doubt)?.doubt;
  if (doubt) return DOUBT_NAMES[doubt].toLowerCase();
  if (lacksCrew(shift)) return "no crew";
  if (isOut(shift)) return "grounded";
  if (isInOutage(shift, now)) return "outage";
  if (instant(day.delayed[id] ?? "") > now) return "delayed";
  return day.locked.includes(id) ? "locked" : "";
}
