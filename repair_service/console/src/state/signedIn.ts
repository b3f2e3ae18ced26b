/** What follows a sign-in: learning whose token it is, and keeping up with which days are now. */

import { computed, effect, untracked } from "@preact/signals";
import { answer, api, on, problemsOf } from "../api/client";
import type { Schemas } from "../api/types";
import { instant, MINUTE_MS, minutesBetween } from "../model/time";
import { standing } from "../setup/standing";
import { date, link, page } from "./address";
import { heartbeat, now } from "./clock";
import { setHeard } from "./connection";
import { versions } from "./live";
import { type Present, present } from "./present";
import { token, user } from "./session";

const RETRY_MS = 1000;
/** Midnight falls on a multiple of this in every zone. */
const RECHECK_MS = 5 * MINUTE_MS;
/** The days whose events may be the latest: yesterday, today and tomorrow. */
const OPEN_DAYS = 3;

export function followSignedIn() {
  effect(() => {
    if (!token.value || user.value) return;
    return askUntilAnswered(
      "user",
      () => answer(api.GET("/api/me")),
      (who) => {
        user.value = who;
      },
    );
  });

  const period = computed(() => Math.floor(now.value / RECHECK_MS));
  const zone = computed(() => standing.value?.timezone);
  const clock = computed(() => heartbeat.value?.clock);
  effect(() => {
    void [period.value, versions.value, clock.value, zone.value];
    // Where events drive the clock, a chosen date needs nothing of the other days.
    const settled = date.value && clock.value === "events" && present.peek()?.driven;
    if (!user.value || settled) return setHeard("present", true);
    return askUntilAnswered("present", readPresent, (news) => {
      if (JSON.stringify(news) !== JSON.stringify(present.peek())) present.value = news;
    });
  });

  // A day that is being planned or reported on must not change under the user at midnight.
  effect(() => {
    if (["live", "setup"].includes(page.value) || date.value || !present.value) return;
    history.replaceState(null, "", link({ date: present.value.today }));
    date.value = present.value.today;
  });
}

/** Asks until the service answers, or until the returned function is called. */
function askUntilAnswered<T>(source: string, ask: () => Promise<T>, take: (news: T) => void) {
  let [wanted, timer] = [true, 0];
  async function attempt() {
    const heard = await untracked(ask).then(
      (news) => ({ news }),
      () => null,
    );
    if (!wanted) return;
    setHeard(source, heard !== null);
    if (heard) take(heard.news);
    else timer = setTimeout(attempt, RETRY_MS);
  }
  attempt();
  return () => {
    wanted = false;
    clearTimeout(timer);
  };
}

async function readPresent(): Promise<Present> {
  if (heartbeat.value?.clock !== "events") {
    try {
      return presentOf(await answer(api.GET("/api/now")));
    } catch (error) {
      if (problemsOf(error)[0]?.field !== "at") throw error;
    }
  }
  const query = { at: await latestEvent() };
  const heard = await answer(api.GET("/api/now", { params: { query } }));
  return { ...presentOf(heard), driven: heard.now };
}

function presentOf({ today, dates, now, timezone }: Schemas["Now"]): Present {
  const offsetMin = minutesBetween(now, `${now.slice(0, 19)}Z`);
  return { today, dates, zone: { name: timezone, offsetMin } };
}

/** Before any event: the start of today if it has a plan, or else of the nearest day with one. */
async function latestEvent(): Promise<string> {
  const days = await answer(api.GET("/api/days"));
  const begun = days.filter(({ seq }) => seq).slice(-OPEN_DAYS);
  const logs = await Promise.all(
    begun.map(({ date }) => answer(api.GET("/api/days/{date}/events", on(date)))),
  );
  const moments = logs.flat().map(({ at }) => at);
  const latest = moments.sort((a, b) => instant(a) - instant(b)).at(-1);
  if (latest) return latest;
  const { today } = await answer(api.GET("/api/nightly"));
  return `${(days.find((day) => day.date >= today) ?? days.at(-1))?.date ?? today}T00:00`;
}
