/** The chosen day as the service holds it, kept up to date. */

import { batch, effect, signal } from "@preact/signals";
import { answer, api, on } from "../api/client";
import { listen } from "../api/socket";
import type { DayNow, LogEntry, Plan, PlanSummary, Status } from "../api/types";
import { date } from "./address";
import { rememberPlaces } from "./places";
import { token } from "./session";

const RETRY_MS = 1000;

/** A plan is shown only together with a day and a log that are at least as new. */
export interface Live extends DayNow {
  plan: Plan;
  log: LogEntry[];
  versions: PlanSummary[];
}

export const live = signal<Live | null>(null);
export const status = signal<(Status & { heardAt: number }) | null>(null);
export const connected = signal(true);

export function followLive() {
  effect(() => {
    batch(() => {
      live.value = status.value = null;
      connected.value = true;
    });
    return date.value && token.value ? follow(date.value, token.value) : undefined;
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
        if (!stopped) connected.value = false;
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      }
    }
    reading = false;
  }

  const hangUp = listen(day, secret, {
    message(message) {
      linked = true;
      if (message.type === "plan") {
        plan = message.plan;
        refresh();
      } else if (message.type === "status") {
        status.value = { ...message, heardAt: performance.now() };
        if (message.version === 0) {
          live.value = plan = known = null;
          connected.value = true;
        } else if (known && message.seq > known.seq) refresh();
      }
    },
    lost(refused) {
      // The service may come back with a restored database, so nothing already read is trusted.
      known = null;
      connected.value = linked = false;
      // A late hello is refused with the same code as a bad token. This signs out only the latter.
      if (refused) answer(api.GET("/api/me")).catch(() => {});
    },
  });
  return () => {
    stopped = true;
    hangUp();
  };
}

function publish(news: Live, linked: boolean) {
  batch(() => {
    rememberPlaces(news.airports);
    live.value = news;
    connected.value = linked;
  });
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
  return {
    ...day,
    plan,
    log: [...earlier, ...entries],
    versions: [...(known?.versions ?? []), ...versions],
  };
}
