/** The days that the page needs, as the service holds them, each kept up to date by its socket. */

import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import { answer, api, on } from "../api/client";
import { listen } from "../api/socket";
import type { Plan, Status } from "../api/types";
import type { Live } from "../model/days";
import { date } from "./address";
import { setHeard } from "./connection";
import { lastChangeOf } from "./lastChange";
import { rememberPlaces } from "./places";
import { presentDates } from "./present";
import { token } from "./session";

const RETRY_MS = 1000;

/** By date. A day that has no plan is absent. */
export const days = signal<Record<string, Live>>({});
export const statuses = signal<Record<string, Status & { heardAt: number }>>({});

/** The day of the chosen date. */
export const live = computed(() => days.value[date.value]);
/** Those of the present's dates that have a plan, earliest first. */
export const presentDays = computed(() =>
  presentDates.value.flatMap((day) => days.value[day] ?? []),
);
/** Changes with every new plan of any day. */
export const versions = computed(() =>
  Object.values(days.value)
    .map(({ date, plan }) => `${date} ${plan.version}`)
    .sort()
    .join(),
);

export function currencyOf(date: string): string | null | undefined {
  return days.value[date]?.day.currency;
}

export function followLive() {
  effect(() => {
    const [secret, stops] = [token.value, new Map<string, () => void>()];
    if (!secret) return;
    // A day that is still wanted keeps its socket, and stays on the page.
    const wanted = computed(() => [date.value, ...presentDates.value].filter(Boolean));
    const unsubscribe = wanted.subscribe((dates) => {
      for (const day of dates) if (!stops.has(day)) stops.set(day, follow(day, secret));
      for (const [day, stop] of stops) {
        if (dates.includes(day)) continue;
        stop();
        stops.delete(day);
      }
    });
    return () => {
      unsubscribe();
      for (const stop of stops.values()) stop();
    };
  });
}

function follow(day: string, secret: string): () => void {
  let plan: Plan | null = null;
  let known: Live | null = null;
  let [wanted, reading, stopped, linked] = [false, false, false, false];

  async function refresh() {
    wanted = true;
    if (reading) return;
    reading = true;
    while (wanted && plan && linked && !stopped) {
      wanted = false;
      try {
        known = await read(day, plan, known);
        if (!stopped && plan) publish(known, linked);
      } catch {
        wanted = true;
        if (!stopped) setHeard(day, false);
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      }
    }
    reading = false;
  }

  const disconnect = listen(day, secret, {
    message(message) {
      linked = true;
      if (message.type === "plan") {
        plan = message.plan;
        refresh();
      } else if (message.type === "status") {
        put(statuses, day, { ...message, heardAt: performance.now() });
        if (message.version === 0) {
          plan = known = null;
          put(days, day, undefined);
          setHeard(day, true);
        } else if (known && message.seq > known.seq) refresh();
      }
    },
    lost(refused) {
      // The service may come back with a restored database, so nothing already read is trusted.
      known = null;
      linked = false;
      setHeard(day, false);
      // A late hello is refused with the same code as a bad token. This signs out only the latter.
      if (refused) answer(api.GET("/api/me")).catch(() => {});
    },
  });
  return () => {
    stopped = true;
    disconnect();
    batch(() => {
      put(days, day, undefined);
      put(statuses, day, undefined);
      setHeard(day, true);
    });
  };
}

function publish(news: Live, linked: boolean) {
  batch(() => {
    rememberPlaces(news.airports);
    put(days, news.date, news);
    setHeard(news.date, linked);
  });
}

function put<T>(byDate: Signal<Record<string, T>>, day: string, value: T | undefined) {
  const { [day]: old, ...others } = byDate.peek();
  if (value !== old) byDate.value = value ? { ...others, [day]: value } : others;
}

async function read(date: string, plan: Plan, known: Live | null): Promise<Live> {
  const after = known?.log.at(-1)?.seq ?? 0;
  const since = (known?.versions.at(-1)?.version ?? 0) + 1;
  const [day, entries, versions] = await Promise.all([
    answer(api.GET("/api/days/{date}", on(date))),
    answer(api.GET("/api/days/{date}/events", { params: { path: { date }, query: { after } } })),
    answer(api.GET("/api/days/{date}/plans", { params: { path: { date }, query: { since } } })),
  ]);
  const retractions = new Map(
    entries.flatMap((entry) => (entry.type === "event_retracted" ? [[entry.event, entry.id]] : [])),
  );
  const earlier = (known?.log ?? []).map((entry) => ({
    ...entry,
    retracted_by: entry.retracted_by ?? retractions.get(entry.id) ?? null,
  }));
  const heard = {
    ...day,
    date,
    plan,
    log: [...earlier, ...entries],
    versions: [...(known?.versions ?? []), ...versions],
  };
  return { ...heard, lastChange: await lastChangeOf(heard, known) };
}
