/** The nightly job's runs, and the offers to carry patients over. No socket carries them. */

import { computed, effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { Schemas } from "../api/types";
import { isUrgent } from "../model/rides";
import { dayAndMonth } from "../model/time";
import { days } from "./live";
import { user } from "./session";
import { confirmWith } from "./toast";

const POLL_MS = 30_000;

export const nightly = signal<Schemas["NightlyStatus"] | null>(null);

let asked = 0;

export async function readNightly() {
  const question = ++asked;
  const news = await answer(api.GET("/api/nightly")).catch(() => null);
  if (news && question === asked) nightly.value = news;
}

export function urgentOffer(date: string, id: string): Schemas["Offer"] | undefined {
  return nightly.value?.carry_overs.find(
    (offer) => offer.date === date && offer.id === id && isUrgent(offer.request),
  );
}

export async function decideOffer({ date, id }: Schemas["Offer"], decision: "carry" | "drop") {
  const params = { path: { date, id } };
  const call = api.POST("/api/days/{date}/carry-overs/{id}", { params, body: { decision } });
  const { to, request, along_with } = await answer(call).finally(readNightly);
  const others = along_with.length ? `, with ${along_with.join(" and ")}` : "";
  if (decision === "carry")
    confirmWith(`${id} is now ${request.id} on ${dayAndMonth(to)}${others}`);
}

export function followNightly() {
  // An urgent patient is offered as soon as a plan leaves them out, and must not wait for the poll.
  const unserved = computed(() =>
    Object.values(days.value)
      .flatMap(({ date, plan }) => plan.unserved.map(({ request }) => [date, request, plan.final]))
      .sort()
      .join(),
  );
  effect(() => {
    nightly.value = null;
    if (!user.value) return;
    const unsubscribe = unserved.subscribe(readNightly);
    const timer = setInterval(readNightly, POLL_MS);
    return () => {
      unsubscribe();
      clearInterval(timer);
    };
  });
}
