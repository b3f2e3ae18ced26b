/** vis-timeline, driven by the page's state. */

import { computed, effect, type Signal, signal } from "@preact/signals";
import { DataSet } from "vis-data";
import { Timeline } from "vis-timeline";
import "vis-timeline/styles/vis-timeline-graph2d.min.css";
import moment, { type MomentInput } from "moment";
import { HOUR_MS, offsetAt, weekday } from "../model/time";
import { date } from "../state/address";
import { board } from "../state/board";
import { inZone, now, offsets } from "../state/clock";
import { select, selection, visiting } from "../state/focus";
import { versions } from "../state/live";
import { remPx } from "../ui/element";
import type { Zoomable } from "../ui/ZoomTools";
import { drawItem, type Item } from "./items";
import { drawRow, layOut, type Row } from "./rows";
import { narrowed, type Span, spanOfDay, spanOfPresent } from "./span";

const AXIS_REM = 1.75;
/** With less than this for an hour, a short leg has no room for its label. */
const HOUR_REM = 2.75;
const LEG_REM = 1.125;

export function drawChart(container: HTMLElement, withIdle: Signal<boolean>): Zoomable {
  const [items, rows] = [new DataSet<Item>(), new DataSet<Row>()];
  let span: Span = [0, 0];
  const ready = signal(false);
  let [panned, revealing, margin] = [false, "", 0];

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
    moment: (time: MomentInput) =>
      moment(time).utcOffset(offsetAt(offsets.peek(), +moment(time)).utc_offset_min),
    format: { minorLabels: (time: Date) => hourLabel(inZone(+time)) },
    template: drawItem,
    groupTemplate: (row: Row | null) => (row ? drawRow(row) : ""),
  });
  chart.addCustomTime(now.peek(), "now");
  chart.on("click", ({ item }) => {
    const target = item && items.get(item as string)?.selects;
    if (target) select(target);
  });
  chart.on("rangechanged", ({ byUser }) => {
    panned ||= byUser;
  });
  chart.on("changed", () => {
    if (!revealing || !rows.length) return;
    reveal(container, revealing);
    revealing = "";
  });
  function fit() {
    const hours = container.clientWidth / remPx() / HOUR_REM;
    chart.setWindow(...narrowed(span, hours, now.peek()), { animation: false });
  }

  /** A few rows spread out, and many close up before they scroll. */
  function space() {
    const rem = remPx();
    const lanes = rows.get().reduce((sum, row) => sum + (row.lanes ?? 1), 0);
    const spare = (container.clientHeight - AXIS_REM * rem) / (lanes || 1) - LEG_REM * rem;
    const half = Math.floor(Math.min(Math.max(spare, 0.25 * rem), 1.75 * rem) / 2);
    if (half === margin) return;
    margin = half;
    container.style.setProperty("--row-height", `${LEG_REM * rem + 2 * half}px`);
    // Legs that touch must not be stacked. Those that truly overlap are.
    chart.setOptions({ margin: { axis: half, item: { horizontal: -2, vertical: 2 * half } } });
    // A new margin alone leaves every item where it was.
    items.update(items.get());
  }

  const stops = [
    effect(() => {
      if (!ready.value || !board.value.length) return;
      span = date.value ? spanOfDay(board.value) : spanOfPresent(board.value, now.value);
      const laid = layOut(board.value, now.value, span, withIdle.value);
      match(rows, laid.rows);
      space();
      match(items, laid.items);
      chart.setCustomTime(now.value, "now");
      if (!panned) fit();
    }),
    // Only a new selection or a new plan may scroll the chart, never the passing of a minute.
    computed(() => selection.value ?? visiting.value ?? versions.value).subscribe(() => {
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

/** Midnight is marked with the day that it begins. */
function hourLabel(moment: string): string {
  const [day, time] = [moment.slice(0, 10), moment.slice(11, 16)];
  return time === "00:00" ? `${weekday(day)} ${Number(day.slice(8))}` : time;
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
