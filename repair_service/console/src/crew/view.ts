/** What the service last said of this aircraft, and the service's clock. */

import { computed, signal } from "@preact/signals";
import type { Schemas } from "../api/types";
import { kept } from "./kept";

export type View = Schemas["CrewView"];
export type Duty = Schemas["CrewDuty"];

const STALE_MS = 20_000;

/** A browser sends the fragment to no server, and puts it in no referrer. */
export const token = location.hash.slice(1);

/** `at` is by the phone's clock. */
const heard = kept<{ token: string; view: View; at: number } | null>("view", null);
const own = signal(heard.peek()?.token === token ? heard.peek() : null);

export const view = computed(() => own.value?.view);
export const contact = signal<"trying" | "good" | "lost" | "revoked">("trying");

const tick = signal(Date.now());
setInterval(() => {
  tick.value = Date.now();
}, 1000);

export const isStale = computed(
  () => contact.value === "lost" || Math.abs(tick.value - (own.value?.at ?? 0)) > STALE_MS,
);

export function hear(latest: View) {
  own.value = heard.value = { token, view: latest, at: Date.now() };
  contact.value = "good";
}

/** A revoked link leaves no patient on the phone. */
export function revoke() {
  if (heard.value?.token === token) heard.value = null;
  own.value = null;
  contact.value = "revoked";
}

/** The phone's clock only measures the time since the service spoke, so it may be set wrong. */
export function serviceNow(): number {
  const last = own.peek();
  if (!last?.view.now) return Date.now();
  return Date.parse(last.view.now) + Math.max(0, Date.now() - last.at) * last.view.speed;
}

export const now = computed(() => {
  tick.value;
  own.value;
  return serviceNow();
});

/** In the day's zone, whatever zone the phone is in. */
export function clockTime(moment: number | string): string {
  const timeZone = view.value?.timezone ?? undefined;
  return new Date(moment).toLocaleTimeString("en-GB", { timeZone, timeStyle: "short" });
}

export function townOf(code: string): string {
  return view.value?.towns[code] || code;
}
