/** The service's time, which may run fast or follow the events. The browser's is never used. */

import { computed, signal } from "@preact/signals";
import { instant, MINUTE_MS, offsetAt, wallTime } from "../model/time";
import { live, status } from "./live";

const tick = signal(0);

export function followClock() {
  setInterval(() => {
    tick.value = performance.now();
  }, 1000);
}

/** The current minute, in milliseconds since 1970. */
export const now = computed(() => {
  const [heard, plan] = [status.value, live.value?.plan];
  const planned = plan ? instant(plan.as_of) : 0;
  if (!heard?.now) return planned;
  const running = instant(heard.now) + Math.max(0, tick.value - heard.heardAt) * heard.speed;
  return Math.floor(running / MINUTE_MS) * MINUTE_MS;
});

/** An instant in the day's zone, written as the service writes it. */
export function inZone(ms: number): string {
  return wallTime(ms, offsetAt(live.value?.offsets ?? [], ms).utc_offset_min);
}

export const zoneName = computed(() => {
  const day = live.value;
  return day ? offsetAt(day.offsets, now.value).abbreviation : "";
});
