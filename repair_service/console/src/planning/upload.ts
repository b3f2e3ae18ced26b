/** The last sheet that a planner uploaded, and how the service read it. */

import { computed, effect, signal } from "@preact/signals";
import { answer, api } from "../api/client";
import type { Day, Problem, Schemas } from "../api/types";
import { date } from "../state/address";
import { token } from "../state/session";
import { confirmWith } from "../state/toast";
import { draft, edit } from "./draft";
import { withFleet } from "./fleet";
import { readFile, sending } from "./vetting";

export type Review = Schemas["SheetReview"];

export interface Upload {
  date: string;
  name: string;
  contents: Blob;
  review: Review;
  warnings: Problem[];
}

const latest = signal<Upload | null>(null);

export const upload = computed(() => (latest.value?.date === date.value ? latest.value : null));

effect(() => {
  if (!token.value) latest.value = null;
});

/** Lays the file's parts over the draft, unless it has errors. */
export async function take(when: string, name: string, file: Blob): Promise<Upload> {
  // A copy, because the browser refuses to read a file again once it has changed on disk.
  const contents = new Blob([await file.arrayBuffer()]);
  const request = sending(when, name, contents);
  const review = await answer(api.POST("/api/days/{date}/sheets/review", request));
  let { warnings } = review;
  if (!review.errors.length) {
    const read = await readFile(when, name, contents);
    const parts = Object.fromEntries(read.parts.map((part) => [part, read.day[part as keyof Day]]));
    const before = draft.value?.date === when && "aircraft" in parts ? draft.value : null;
    edit({ ...(before && withFleet(before, read.day.aircraft)), ...parts }, when);
    confirmWith(`Read ${read.parts.join(", ")} from ${name}`);
    warnings = read.warnings;
  }
  latest.value = { date: when, name, contents, review, warnings };
  return latest.value;
}

export function forgetUpload() {
  latest.value = null;
}

/** Whether anything was read other than as it is written. */
export function needsReview({ columns, values }: Review): boolean {
  const letters = (text: string | null) => text?.toLowerCase().replace(/[\W_]/g, "");
  return values.length > 0 || columns.some((c) => letters(c.heading) !== letters(c.read_as));
}
