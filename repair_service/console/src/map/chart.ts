/** Leaflet, driven by the page's state. */

import { computed, effect, signal } from "@preact/signals";
import L from "leaflet";
import "leaflet/dist/leaflet.css";
import { board } from "../state/board";
import { now } from "../state/clock";
import { visiting } from "../state/focus";
import { airportsOf } from "../state/places";
import { remPx } from "../ui/element";
import { windsAloft } from "../weather/aloft";
import { barbs } from "./barbs";
import { placeLabels } from "./labels";
import { CREDIT, drawLand } from "./land";
import { markers, routeLines } from "./traffic";

export function drawMap(container: HTMLElement) {
  const map = L.map(container, {
    center: [49, -85],
    zoom: 4,
    minZoom: 1,
    maxZoom: 9,
    zoomSnap: 0,
    zoomAnimation: false,
    zoomControl: false,
  });
  map.attributionControl.setPrefix(false).addAttribution(CREDIT);
  map.createPane("winds").style.zIndex = "300";
  const view = signal(map.getPixelBounds());
  const drawn = new Map<string, L.Layer>();
  let [alive, panned, fitting] = [true, false, false];
  // The routes are worth showing even if the land cannot be fetched.
  drawLand(map, () => alive).catch(() => {});

  const inUse = computed(() => airportsOf(board.value));

  function fit() {
    const airports = inUse.peek();
    const margin = 1.4 * remPx();
    fitting = true;
    map.invalidateSize();
    if (airports.length && !panned) {
      const bounds = airports.map(({ lat, lon }): L.LatLngTuple => [lat, lon]);
      map.fitBounds(bounds, { padding: [margin, margin], maxZoom: 7, animate: false });
    }
    fitting = false;
  }
  map.on("dragstart zoomstart", () => {
    panned ||= !fitting;
  });
  map.on("moveend", () => {
    view.value = map.getPixelBounds();
  });
  const airportCount = computed(() => inUse.value.length);
  const winds = computed(() =>
    airportCount.value ? barbs(map, view.value, windsAloft.value, inUse.peek()) : [],
  );

  function show(wanted: Map<string, L.Layer>) {
    for (const [key, layer] of drawn) {
      if (wanted.has(key)) continue;
      layer.remove();
      drawn.delete(key);
    }
    for (const [key, layer] of wanted) {
      const old = drawn.get(key);
      if (!old) drawn.set(key, layer.addTo(map));
      else if (old instanceof L.Marker && layer instanceof L.Marker)
        old.setLatLng(layer.getLatLng());
    }
  }

  const stops = [
    // A preview must not move the map under the user's eye.
    airportCount.subscribe(() => visiting.peek() || fit()),
    effect(() => {
      const traffic = [...routeLines(board.value, now.value), ...markers(board.value, now.value)];
      show(new Map([...winds.value, ...traffic]));
      placeLabels(container);
    }),
  ];
  const resizes = new ResizeObserver(fit);
  resizes.observe(container);

  return {
    zoom: (by: number) => map.setZoom(map.getZoom() + by),
    fit() {
      panned = false;
      fit();
    },
    destroy() {
      alive = false;
      for (const stop of stops) stop();
      resizes.disconnect();
      map.remove();
    },
  };
}
