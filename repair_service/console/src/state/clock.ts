/** The service's time, which may run fast or follow the events. The browser's is never used. */

import { computed, signal } from "@preact/signals";
import { HOUR_MS, instant, MINUTE_MS, midnight, offsetAt, wallTime } from "../model/time";
import { date } from "./address";
import { days, live, presentDays, statuses } from "./live";
import { atPresent, pageDate, present } from "./present";

const tick = signal(0);

export function followClock() {
  setInterval(() => {
    tick.value = performance.now();
  }, 1000);
}

/** The latest heartbeat of any day. They all tell the same time. */
export const heartbeat = computed(
  () => Object.values(statuses.value).sort((a, b) => b.heardAt - a.heardAt)[0],
);

/** The current minute, in milliseconds since 1970. */
export const now = computed(() => {
  const heard = heartbeat.value;
  if (!heard?.now) return lastEvent();
  const running = instant(heard.now) + Math.max(0, tick.value - heard.heardAt) * heard.speed;
  return Math.floor(running / MINUTE_MS) * MINUTE_MS;
});

function lastEvent(): number {
  return instant((date.value ? live.value?.plan.as_of : present.value?.driven) ?? "") || 0;
}

/** The day whose zone the page is in. */
export const zoneDay = computed(() => days.value[pageDate.value] ?? presentDays.value.at(-1));

/** The service's zone, if the page's date has no plan and `zoneDay` is in another zone. */
export const otherZone = computed(() => {
  const zone = days.value[pageDate.value] ? undefined : present.value?.zone;
  return zone?.name === zoneDay.value?.day.timezone ? undefined : zone;
});

/** The zone's offsets round every day that is followed. */
export const offsets = computed(() =>
  Object.values(days.value)
    .filter(({ day }) => day.timezone === zoneDay.value?.day.timezone)
    .flatMap((day) => day.offsets)
    .sort((a, b) => instant(a.since) - instant(b.since)),
);

/** An instant in the page's zone, written as the service writes it. */
export function inZone(ms: number): string {
  return wallTime(ms, offsetAt(offsets.value, ms).utc_offset_min);
}

export function zoneAt(ms: number): string {
  return offsets.value.length ? offsetAt(offsets.value, ms).abbreviation : "";
}

/** The zone of the page's times. One on the other side of a clock change names its own. */
export const zoneName = computed(() =>
  zoneAt(atPresent.value ? now.value : midnight(pageDate.value, offsets.value) + 12 * HOUR_MS),
);
