/** The nightly job's runs and offers. They belong to no one day's socket, so they are polled. */

import { effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { Schemas } from "../api/types";
import { user } from "./session";

const POLL_MS = 30_000;

export const nightly = signal<Schemas["NightlyStatus"] | null>(null);

export async function readNightly() {
  nightly.value = await answer(api.GET("/api/nightly")).catch(() => nightly.peek());
}

export function followNightly() {
  effect(() => {
    nightly.value = null;
    if (!user.value) return;
    readNightly();
    const timer = setInterval(readNightly, POLL_MS);
    return () => clearInterval(timer);
  });
}
