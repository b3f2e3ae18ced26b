/** Wind barbs, as on an aviation chart, on a grid that keeps clear of the airports. */

import L from "leaflet";
import type { Place } from "../model/geometry";
import { type WindSample, windOver } from "../model/winds";
import { amount, windWords } from "../model/words";
import { element, remPx } from "../ui/element";
import type { Keyed } from "./traffic";

const SVG = "http://www.w3.org/2000/svg";
const [APART_REM, CLEAR_REM] = [3.5, 1.75];
/** In the units of the drawing, whose staff points up from the origin. */
const [STAFF, FEATHER, STEP] = [20, 8, 3];

/** `view` is in the pixels of the present zoom. */
export function barbs(map: L.Map, view: L.Bounds, stations: WindSample[], airports: Place[]) {
  const [first] = stations;
  if (!first) return [];
  const rem = remPx();
  const taken = airports.map(({ lat, lon }) => map.project([lat, lon]));
  return grid(view, APART_REM * rem)
    .filter((point) => taken.every((airport) => airport.distanceTo(point) > CLEAR_REM * rem))
    .map((point): Keyed => {
      const at = map.unproject(point);
      const place = { lat: at.lat, lon: at.lng };
      const wind = windOver(place, stations);
      const html = element("div", "barb", drawing({ ...place, ...wind }));
      html.title = `${windWords(wind)}, at ${amount(first.altitude_ft ?? 0)} ft`;
      const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
      return [`wind ${at} ${html.title}`, L.marker(at, { icon, keyboard: false, pane: "winds" })];
    });
}

/** It is fixed to the land, so that dragging the map moves no barb. */
function grid(view: L.Bounds, step: number): L.Point[] {
  const first = view.getTopLeft().divideBy(step).ceil();
  const last = view.getBottomRight().divideBy(step).floor();
  const points: L.Point[] = [];
  for (let x = first.x; x <= last.x; x++)
    for (let y = first.y; y <= last.y; y++) points.push(L.point(x * step, y * step));
  return points;
}

function drawing({ from_deg, speed_kt, lat }: Omit<WindSample, "altitude_ft">): SVGElement {
  const [svg, path] = [document.createElementNS(SVG, "svg"), document.createElementNS(SVG, "path")];
  svg.setAttribute("viewBox", "-24 -24 48 48");
  path.setAttribute("d", outline(speed_kt));
  // The feathers point to low pressure, which is on the other side south of the equator.
  const side = lat < 0 ? -1 : 1;
  path.setAttribute("transform", `rotate(${from_deg}) scale(${side} 1) translate(0 ${STAFF / 2})`);
  svg.append(path);
  return svg;
}

/** A pennant is 50 kt, a feather 10 and half a feather 5. Calm air is a ring. */
function outline(speedKt: number): string {
  let [left, y] = [5 * Math.round(speedKt / 5), -STAFF];
  if (!left) return "M0 -3a3 3 0 1 0 0.01 0";
  const strokes = [`M0 0V${y}`];
  // A lone half feather stands off the tip, or it would read as a whole one.
  if (left === 5) y += STEP;
  for (; left >= 50; left -= 50, y += 2 * STEP) strokes.push(`M0 ${y}h${FEATHER}L0 ${y + 4}Z`);
  for (; left > 0; left -= 10, y += STEP) {
    const length = left >= 10 ? FEATHER : FEATHER / 2;
    strokes.push(`M0 ${y}l${length} ${-length / 3}`);
  }
  return strokes.join("");
}
