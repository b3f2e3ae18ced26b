/** Ranking the crews of every day that is in play for a new patient. */

import { answer, api, on } from "../api/client";
import type { Request, Schemas } from "../api/types";
import { date } from "../state/address";
import { present } from "../state/present";

type Across = Schemas["OptionsAcrossDays"];
type OfOneDay = Schemas["Options"];

export type Ranked = Pick<Across, "options" | "ruled_out"> &
  Partial<Pick<Across, "order_proven" | "unranked">>;

/**
 * The `best` few crews, or else all. Where events drive the clock, a chosen date keeps its own time
 * and is asked alone.
 */
export async function rankCall(
  request: Request,
  at: string | null | undefined,
  best?: number,
): Promise<Ranked> {
  const [chosen, driven, body] = [date.value, present.value?.driven, { request, at, best }];
  if (!chosen || !driven) return answer(api.POST("/api/options", { body }));
  const own = await answer(api.POST("/api/days/{date}/options", { ...on(chosen), body }));
  const unranked = own.unranked.map((aircraft) => ({ aircraft, date: chosen }));
  return { ...dated(own, chosen), order_proven: own.order_proven, unranked };
}

/** One day's answer, in the form of one over several days. */
export function dated(own: Pick<OfOneDay, "options" | "ruled_out">, date: string): Ranked {
  return {
    options: own.options.map((option) => ({ ...option, date })),
    ruled_out: own.ruled_out.map((out) => ({ ...out, date })),
  };
}
