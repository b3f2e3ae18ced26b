/** vis-timeline, driven by the page's state. */

import { effect, type Signal } from "@preact/signals";
import { DataSet } from "vis-data";
import { Timeline } from "vis-timeline";
import "vis-timeline/styles/vis-timeline-graph2d.min.css";
import moment, { type MomentInput } from "moment";
import type { Plan } from "../api/types";
import { allLegs } from "../model/legs";
import { clockTime, HOUR_MS, instant, offsetAt } from "../model/time";
import { inZone, now } from "../state/clock";
import { select, selection, shownPlan } from "../state/focus";
import { type Live, live } from "../state/live";
import type { Zoomable } from "../ui/ZoomTools";
import { drawItem, drawRow, type Item, layOut, type Row } from "./rows";

export function drawChart(container: HTMLElement, day: Live, withIdle: Signal<boolean>): Zoomable {
  const [items, rows] = [new DataSet<Item>(), new DataSet<Row>()];
  let [start, end] = span(day, day.plan);
  let panned = false;

  const chart = new Timeline(container, items, rows, {
    start,
    end,
    height: "100%",
    orientation: { axis: "top", item: "top" },
    verticalScroll: true,
    zoomKey: "ctrlKey",
    zoomMin: HOUR_MS,
    zoomMax: 48 * HOUR_MS,
    selectable: false,
    showCurrentTime: false,
    showMajorLabels: false,
    showTooltips: false,
    maxMinorChars: 4,
    groupOrder: "order",
    groupHeightMode: "fitItems",
    // Legs that touch must not be stacked. Those that truly overlap are.
    margin: { axis: 3, item: { horizontal: -2, vertical: 6 } },
    moment: (date: MomentInput) =>
      moment(date).utcOffset(offsetAt(day.offsets, +moment(date)).utc_offset_min),
    format: { minorLabels: (date: Date) => clockTime(inZone(+date), day.day.date) },
    template: drawItem,
    groupTemplate: (row: Row | null) => (row ? drawRow(row) : ""),
  });
  chart.addCustomTime(now.peek(), "now");
  chart.on("click", ({ item }) => {
    const target = item && items.get(item as string)?.selects;
    if (target) select(target.kind, target.id);
  });
  chart.on("rangechanged", ({ byUser }) => {
    panned ||= byUser;
  });
  const fit = () => chart.setWindow(start, end, { animation: false });

  const stops = [
    effect(() => {
      if (!live.value || !shownPlan.value) return;
      const laid = layOut(live.value, shownPlan.value, now.value, withIdle.value);
      match(rows, laid.rows);
      match(items, laid.items);
      chart.setCustomTime(now.value, "now");
      [start, end] = span(live.value, shownPlan.value);
      if (!panned) fit();
    }),
    effect(() => {
      // A new plan changes the marked rows too, and must not scroll the chart under the user.
      if (selection.value) requestAnimationFrame(() => reveal(container));
    }),
  ];
  const resizes = new ResizeObserver(() => chart.redraw());
  resizes.observe(container);

  return {
    zoom(by) {
      panned = true;
      by > 0 ? chart.zoomIn(by) : chart.zoomOut(-by);
    },
    fit() {
      panned = false;
      fit();
    },
    destroy() {
      for (const stop of stops) stop();
      resizes.disconnect();
      chart.destroy();
    },
  };
}

/** Whole hours round the flying, or round the starts of duty when nothing flies. */
function span({ day }: Live, plan: Plan): [number, number] {
  const flying = allLegs(plan).flatMap((leg) => [leg.takeoff, leg.landing]);
  const moments = flying.length ? flying : [plan.as_of, ...day.aircraft.map((each) => each.start)];
  const hours = moments.map((moment) => instant(moment) / HOUR_MS);
  const first = Math.floor(Math.min(...hours));
  const last = Math.max(Math.ceil(Math.max(...hours) + 0.6), first + 8);
  return [(first - 0.1) * HOUR_MS, last * HOUR_MS];
}

function match<T extends { id: string }>(drawn: DataSet<T>, wanted: T[]) {
  const ids = new Set(wanted.map(({ id }) => id));
  drawn.remove(drawn.getIds().filter((id) => !ids.has(id as string)));
  const changed = wanted.filter(
    (each) => JSON.stringify(each) !== JSON.stringify(drawn.get(each.id)),
  );
  drawn.update(changed as never);
}

function reveal(container: HTMLElement) {
  const [list, row] = [
    container.querySelector(".vis-left"),
    container.querySelector(".vis-label.marked"),
  ];
  if (!list || !row) return;
  const [outer, inner] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(0, inner.top - outer.top) + Math.max(0, inner.bottom - outer.bottom);
}
