/** Keeps the old version that is on view and the one in the address the same. */

import { effect } from "@preact/signals";
import { answer, api } from "../api/client";
import { oldVersion } from "./address";
import { visiting } from "./focus";
import { user } from "./session";

export function followOldVersions() {
  let shown = "";
  effect(() => {
    const plan = visiting.value?.why === "past" ? visiting.value.plans[0] : undefined;
    const left = shown;
    shown = nameOf(plan);
    if (plan) oldVersion.value = { date: plan.date, version: plan.version };
    // The address may already name another version, which is on its way.
    else if (left && left === nameOf(oldVersion.peek())) oldVersion.value = null;
  });

  effect(() => {
    const path = oldVersion.value;
    if (!user.value || nameOf(path) === shown) return;
    if (!path) {
      visiting.value = null;
      return;
    }
    answer(api.GET("/api/days/{date}/plans/{version}", { params: { path } })).then(
      (plan) => {
        if (oldVersion.value === path) visiting.value = { plans: [plan], why: "past" };
      },
      () => {
        if (oldVersion.value === path) oldVersion.value = null;
      },
    );
  });
}

function nameOf(plan: { date: string; version: number } | null | undefined): string {
  return plan ? `${plan.date} ${plan.version}` : "";
}
