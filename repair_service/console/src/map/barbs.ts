/** Wind barbs, as on an aviation chart, at as many of the sampled places as can be read. */

import L from "leaflet";
import type { WindSample } from "../model/winds";
import { amount, windWords } from "../model/words";
import { element, remPx } from "../ui/element";
import type { Keyed } from "./traffic";

const SVG = "http://www.w3.org/2000/svg";
const APART_REM = 3;
/** In the units of the drawing, whose station is at its centre and whose staff points up. */
const [STAFF, FEATHER, STEP] = [20, 8, 3];

export function barbs(map: L.Map, view: L.LatLngBounds, winds: WindSample[]): Keyed[] {
  const apart = APART_REM * remPx();
  const taken: L.Point[] = [];
  return winds.flatMap((wind): Keyed[] => {
    const at = L.latLng(wind.lat, wind.lon);
    const point = map.project(at);
    if (!view.contains(at) || taken.some((other) => other.distanceTo(point) < apart)) return [];
    taken.push(point);
    const html = element("div", "barb", drawing(wind));
    html.title = `${windWords(wind)}, at ${amount(wind.altitude_ft ?? 0)} ft`;
    const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
    const marker = L.marker(at, { icon, keyboard: false, pane: "winds" });
    return [[`wind ${at} ${html.title}`, marker]];
  });
}

function drawing({ from_deg, speed_kt, lat }: WindSample): SVGElement {
  const [svg, path] = [document.createElementNS(SVG, "svg"), document.createElementNS(SVG, "path")];
  svg.setAttribute("viewBox", "-24 -24 48 48");
  path.setAttribute("d", outline(speed_kt));
  // The feathers point to low pressure, which is on the other side south of the equator.
  path.setAttribute("transform", `rotate(${from_deg}) scale(${lat < 0 ? -1 : 1} 1)`);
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
