/** Ranking the crews of every day that is in play for a new patient. */

import { answer, api, on } from "../api/client";
import type { Request, Schemas } from "../api/types";
import { date } from "../state/address";
import { present } from "../state/present";

export type Ranked = Pick<Schemas["OptionsAcrossDays"], "options" | "ruled_out">;

/** Where events drive the clock, a chosen date keeps its own time and is asked alone. */
export async function rankCall(request: Request, at: string | null | undefined): Promise<Ranked> {
  const [chosen, driven] = [date.value, present.value?.driven];
  if (!chosen || !driven) return answer(api.POST("/api/options", { body: { request, at } }));
  const call = api.POST("/api/days/{date}/options", { ...on(chosen), body: { request, at } });
  return dated(await answer(call), chosen);
}

/** One day's answer, in the form of one over several days. */
export function dated(
  own: Pick<Schemas["Options"], "options" | "ruled_out">,
  date: string,
): Ranked {
  return {
    options: own.options.map((option) => ({ ...option, date })),
    ruled_out: own.ruled_out.map((out) => ({ ...out, date })),
  };
}
