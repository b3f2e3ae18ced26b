/** The changes that reports ask for, and the decisions on them. */

import { computed, signal } from "@preact/signals";
import { answer, api, on, problemsOf } from "../api/client";
import type { Problem, WeatherProposal } from "../api/types";
import { timeOfDay } from "../model/time";
import { count } from "../model/words";
import { date, go, page } from "../state/address";
import { board } from "../state/board";
import { closeTask, visiting } from "../state/focus";
import { pageDate, present } from "../state/present";
import { may } from "../state/session";
import { confirmWith } from "../state/toast";
import { takeWeather, weatherByDay } from "./reports";

export type Decision = "accept" | "dismiss";

/** The most pressing first. A report is decided once for all its days, so it is listed once. */
export const proposals = computed(() => {
  const shown = new Set(board.value.map((day) => day.date));
  const all = weatherByDay.value
    .flatMap((day) => (day.automatic ? [] : day.proposals))
    .filter((each) => each.urgent || shown.has(each.date))
    .sort((a, b) => +b.urgent - +a.urgent || +!!b.due - +!!a.due);
  const byReport = Map.groupBy(all, ({ kind, raw }) => `${kind} ${raw}`);
  return [...byReport.values()].map(([first]) => first as WeatherProposal);
});

export const picked = signal("");
/** The one that the key accepts. */
export const nextProposal = computed(
  () => proposals.value.find(({ id }) => id === picked.value) ?? proposals.value[0],
);

const deciding = signal(false);
export const refusal = signal<Problem[]>([]);

export function mayDecide(): boolean {
  return may("dispatcher") && !visiting.value;
}

export async function decide(decision: Decision, chosen: WeatherProposal[]) {
  if (deciding.value) return;
  deciding.value = true;
  refusal.value = [];
  try {
    for (const [date, own] of Map.groupBy(chosen, (each) => each.date)) {
      const body = { decision, proposals: own.map(({ id }) => id) };
      const call = api.POST("/api/days/{date}/weather/decisions", { ...on(date), body });
      takeWeather(date, await answer(call));
    }
    const what = chosen.length === 1 ? chosen[0]?.summary : count(chosen.length, "proposal");
    confirmWith(`${decision === "accept" ? "Accepted" : "Dismissed"}: ${what}`);
  } catch (error) {
    refusal.value = problemsOf(error).map(({ message }) => ({ field: "", message }));
  }
  deciding.value = false;
}

/** Brings a proposal into sight, from any page. */
export function review({ id }: WeatherProposal) {
  picked.value = id;
  closeTask();
  if (page.value !== "live") go({ page: "live", date: present.value?.driven ? date.value : "" });
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".proposal.next")?.focus());
}

/** Such as `lands there at 09:50 with R1, and is in the air`. */
export function movementWords(leg: WeatherProposal["legs"][number]): string {
  const verb = leg.movement === "landing" ? "lands" : "takes off";
  const load = leg.patients.length ? ` with ${leg.patients.join(", ")}` : "";
  const aloft = leg.airborne ? ", and is in the air" : "";
  return `${verb} there at ${timeOfDay(leg.at, pageDate.value)}${load}${aloft}`;
}
