/** What follows a sign-in: learning whose token it is, and choosing a date if the link has none. */

import { effect } from "@preact/signals";
import { answer, api } from "../api/client";
import { date, link } from "./address";
import { connected } from "./live";
import { token, user } from "./session";

const RETRY_MS = 1000;

export function followArrival() {
  effect(() => {
    if (!token.value || (user.value && date.value)) return;
    let [wanted, timer] = [true, 0];
    async function arrive() {
      try {
        const who = await answer(api.GET("/api/me"));
        const first = date.peek() || (await firstDate());
        if (!wanted) return;
        history.replaceState(null, "", link({ date: first }));
        date.value = first;
        user.value = who;
      } catch {
        if (!wanted) return;
        connected.value = false;
        timer = setTimeout(arrive, RETRY_MS);
      }
    }
    arrive();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  });
}

/** Today if it has a plan, or else the nearest day that has one. */
async function firstDate(): Promise<string> {
  const [days, { today }] = await Promise.all([
    answer(api.GET("/api/days")),
    answer(api.GET("/api/nightly")),
  ]);
  return (days.find((day) => day.date >= today) ?? days.at(-1))?.date ?? today;
}
