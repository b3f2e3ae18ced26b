/** vis-timeline, driven by the page's state. */

import { computed, effect, type Signal, signal } from "@preact/signals";
import { DataSet } from "vis-data";
import { Timeline } from "vis-timeline";
import "vis-timeline/styles/vis-timeline-graph2d.min.css";
import moment, { type MomentInput } from "moment";
import type { Plan } from "../api/types";
import { allLegs } from "../model/legs";
import { HOUR_MS, instant, offsetAt } from "../model/time";
import { inZone, now } from "../state/clock";
import { select, selection, shownPlan } from "../state/focus";
import { type Live, live } from "../state/live";
import { remPx } from "../ui/element";
import type { Zoomable } from "../ui/ZoomTools";
import { drawItem, drawRow, type Item, layOut, type Row } from "./rows";

const AXIS_REM = 1.75;
const LEG_REM = 1.125;

export function drawChart(container: HTMLElement, day: Live, withIdle: Signal<boolean>): Zoomable {
  const [items, rows] = [new DataSet<Item>(), new DataSet<Row>()];
  let [start, end] = span(day, day.plan);
  const ready = signal(false);
  let [panned, revealing] = [false, ""];

  const chart = new Timeline(container, items, rows, {
    // It starts empty. Given a start and an end, it can wait for ever to show itself, and given
    // items, it measures them all and leaves those of rows out of sight piled on the first row.
    onInitialDrawComplete() {
      ready.value = true;
    },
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
    maxMinorChars: 3,
    groupOrder: "order",
    moment: (date: MomentInput) =>
      moment(date).utcOffset(offsetAt(day.offsets, +moment(date)).utc_offset_min),
    format: { minorLabels: (date: Date) => inZone(+date).slice(11, 16) },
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
  chart.on("changed", () => {
    if (!revealing || !rows.length) return;
    reveal(container, revealing);
    revealing = "";
  });
  const fit = () => chart.setWindow(start, end, { animation: false });

  /** A few rows spread out, and many close up before they scroll. */
  function space() {
    const rem = remPx();
    const spare = (container.clientHeight - AXIS_REM * rem) / (rows.length || 1) - LEG_REM * rem;
    const half = Math.floor(Math.min(Math.max(spare, 0.25 * rem), 1.25 * rem) / 2);
    container.style.setProperty("--row-height", `${LEG_REM * rem + 2 * half}px`);
    // Legs that touch must not be stacked. Those that truly overlap are.
    chart.setOptions({ margin: { axis: half, item: { horizontal: -2, vertical: 2 * half } } });
  }

  const stops = [
    effect(() => {
      if (!ready.value || !live.value || !shownPlan.value) return;
      const laid = layOut(live.value, shownPlan.value, now.value, withIdle.value);
      match(rows, laid.rows);
      space();
      match(items, laid.items);
      chart.setCustomTime(now.value, "now");
      [start, end] = span(live.value, shownPlan.value);
      if (!panned) fit();
    }),
    // Only a new selection or a new plan may scroll the chart, never the passing of a minute.
    computed(() => selection.value ?? shownPlan.value).subscribe(() => {
      revealing = selection.peek() ? ".marked" : ".moved";
      requestAnimationFrame(() => chart.redraw());
    }),
  ];
  const resizes = new ResizeObserver(space);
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
  const starts = day.aircraft.map((each) => each.start);
  const moments = [flying, starts].find((list) => list.length) ?? [plan.as_of];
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

function reveal(container: HTMLElement, rows: string) {
  const [list, row] = [
    container.querySelector(".vis-left"),
    container.querySelector(`.vis-label${rows}`),
  ];
  if (!list || !row) return;
  const [outer, inner] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(0, inner.top - outer.top) + Math.max(0, inner.bottom - outer.bottom);
}
