/** Each patient's chance of being on time, and each crew's of ending within duty. */

import { answer, api, on } from "../api/client";
import type { Thing } from "../model/days";
import { MINUTE_MS } from "../model/time";
import { percent } from "../model/words";
import { board } from "./board";
import { now } from "./clock";
import { visiting } from "./focus";
import { days } from "./live";
import { answersByDate } from "./questions";

/** Legs freeze as time passes, which moves the chances of a plan that has not changed. */
const RENEW_MS = 5 * MINUTE_MS;

const { answers, follow } = answersByDate(
  () => {
    const period = Math.floor(now.value / RENEW_MS);
    const plans = board.value.flatMap(({ date }) => days.value[date]?.plan ?? []);
    const final = plans.filter((plan) => plan.final);
    return Object.fromEntries(final.map(({ date, version }) => [date, `${version} ${period}`]));
  },
  (date) => answer(api.GET("/api/days/{date}/risk", on(date))),
);

export const followChances = follow;

export interface Chance {
  /** Such as `62% on time`. */
  brief: string;
  words: string;
  fragile: boolean;
}

/** Null with no deadline to miss, and for any plan but the one that was judged. */
export function chanceOf({ kind, id, date = "" }: Thing): Chance | null {
  const judged = answers.value[date]?.value;
  const visited = visiting.value?.plans.some((plan) => plan.date === date);
  if (!judged || visited || judged.version !== days.value[date]?.plan.version) return null;
  const own = kind === "request" ? judged.requests[id] : judged.aircraft[id];
  if (!own || own.slack_min === null) return null;
  const [figure, brief, outcome] =
    "on_time" in own
      ? [percent(own.on_time), "on time", "being on time"]
      : [percent(own.within_duty), "in duty", "ending within duty"];
  const words = `${figure} chance of ${outcome}`;
  return { brief: `${figure} ${brief}`, words, fragile: own.fragile };
}
