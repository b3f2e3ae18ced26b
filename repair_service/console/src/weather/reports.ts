/** The weather reports that the service holds, as they bear on the days in view. */

import { computed } from "@preact/signals";
import { answer, api, on } from "../api/client";
import type { Schemas } from "../api/types";
import { duration, instant, MINUTE_MS } from "../model/time";
import { board } from "../state/board";
import { now } from "../state/clock";
import { days, statuses } from "../state/live";
import { pageDate, present } from "../state/present";
import { answersByDate } from "../state/questions";

export type Conditions = Schemas["AirportConditions"];
export type Report = Schemas["WeatherReport"];

/** Today is among them whatever date is open, since its urgent proposals are alarms. */
const dates = computed(() => {
  const today = present.value && !present.value.driven ? [present.value.today] : [];
  return [...new Set([pageDate.value, ...board.value.map(({ date }) => date), ...today])];
});

const { answers, take, follow } = answersByDate(
  () => {
    const keys = dates.value.flatMap((date) => {
      // At revision 0 the service has never had a report or a feed.
      const [day, revision] = [days.value[date], statuses.value[date]?.weather];
      return day && revision ? [[date, `${revision} ${day.plan.version} ${now.value}`]] : [];
    });
    return Object.fromEntries(keys);
  },
  (date) => answer(api.GET("/api/days/{date}/weather", on(date))),
);

export { follow as followWeather, take as takeWeather };

/** The page's own date comes first. */
export const weatherByDay = computed(() =>
  dates.value.flatMap((date) => {
    const weather = answers.value[date]?.value;
    return weather ? [{ ...weather, date }] : [];
  }),
);

export const weather = computed(() => weatherByDay.value[0]);
export const unanswered = computed(() => Object.values(answers.value).some((day) => day.failing));

/** A desk that has no feed and no report is shown no weather. */
export const inUse = computed(() =>
  weatherByDay.value.some(
    ({ feed, airports }) => feed.state !== "off" || airports.some((own) => own.metar || own.taf),
  ),
);

/** Where events drive the clock, a report may be later than any of them. */
const judgedAt = computed(() => Math.max(now.value, instant(weather.value?.now ?? "") || 0));

/** Null at a desk that uses no reports. A report goes stale even if the service falls silent. */
export function conditionsAt(code: string): Conditions | null {
  if (!inUse.value) return null;
  const all = weatherByDay.value.flatMap(({ airports }) => airports);
  const known = all.find(({ airport }) => airport === code);
  if (!known) return unknown({ airport: code, metar: null, taf: null }, "No report.");
  return known.metar && isStale(known.metar) ? unknown(known, "The report is out of date.") : known;
}

function unknown(of: Pick<Conditions, "airport" | "metar" | "taf">, why: string): Conditions {
  const nothing = { ceiling_ft: null, visibility_sm: null, wind: null, below_minima: [] };
  return { ...of, ...nothing, category: "unknown", why_unknown: why };
}

export function isStale({ until }: { until: string }): boolean {
  return instant(until) <= judgedAt.value;
}

/** Such as `12 min old`. */
export function ageOf({ issued }: { issued: string }): string {
  return `${duration(Math.max(0, Math.round((judgedAt.value - instant(issued)) / MINUTE_MS)))} old`;
}
