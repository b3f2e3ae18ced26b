/** What each rule and field means. The service words it, for the template workbook too. */

import { effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import { connected } from "../state/connection";
import { user } from "../state/session";
import type { Field } from "./fields";

const explanations = signal<Record<string, Record<string, string>> | null>(null);

export function explanationOf({ topic }: Field): string | undefined {
  return topic && explanations.value?.[topic.part]?.[topic.name];
}

export function followExplanations() {
  effect(() => {
    if (!user.value || !connected.value || explanations.value) return;
    answer(api.GET("/api/explanations")).then(
      (heard) => {
        explanations.value = heard;
      },
      // The forms work without them, and they are asked for again when the connection returns.
      () => {},
    );
  });
}
