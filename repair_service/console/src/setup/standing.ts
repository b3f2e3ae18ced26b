/** The zone, currency, fleet and rules that every new day starts from. */

import { computed, effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { Schemas } from "../api/types";
import { page } from "../state/address";
import { connected } from "../state/connection";
import { user } from "../state/session";

export type Standing = Schemas["Standing"];

export const standing = signal<Standing | null>(null);

/** Nobody has chosen a zone yet, so the service's is only its default. */
export const isBlank = computed(
  () => !!standing.value && !standing.value.currency && !standing.value.aircraft.length,
);

async function readStanding(): Promise<Standing> {
  standing.value = await answer(api.GET("/api/standing"));
  return standing.value;
}

/** The change is made to what the service holds now, so that another planner's is not lost. */
export async function changeStanding(change: (held: Standing) => object) {
  const held = await answer(api.GET("/api/standing"));
  standing.value = await answer(api.PUT("/api/standing", { body: { ...held, ...change(held) } }));
}

export function followStanding() {
  effect(() => {
    void page.value;
    // A failure shows as a lost connection, and this runs again when that returns.
    if (user.value && connected.value) readStanding().catch(() => {});
  });
}
