/** Reports, from the press of a button until a plan includes them or the crew has read why not. */

import { computed } from "@preact/signals";
import { kept } from "./kept";
import { contact, view } from "./view";

export type CrewEvent =
  | { type: "told"; version: number; aircraft: string }
  | { type: "leg_departed"; leg: string }
  | { type: "leg_arrived"; leg: string; airport: string }
  | { type: "leg_estimated"; leg: string; landing: string };

export interface Report {
  /** The event's id, by which the service applies it once however often it is sent. */
  id: string;
  aircraft: string;
  date: string;
  event: CrewEvent;
  at: number;
  label: string;
  /** It may have arrived, so it must be sent again exactly as it was. */
  tried?: boolean;
  seq?: number;
  refusal?: string;
}

/** Kept by aircraft and not by link, so that a new link sends what the old one could not. */
const outbox = kept<Report[]>("outbox", []);

export const reports = computed(() =>
  outbox.value.filter(
    ({ aircraft }) => contact.value === "revoked" || aircraft === view.value?.aircraft,
  ),
);

export function isWaiting(report: Report): boolean {
  return report.seq === undefined && !report.refusal;
}

export function add(report: Omit<Report, "id">) {
  const id = `crew-${crypto.getRandomValues(new BigUint64Array(1))[0]?.toString(36)}`;
  outbox.value = [...outbox.value, { ...report, id }];
}

export function amend(id: string, changes: Partial<Report>) {
  outbox.value = outbox.value.map((each) => (each.id === id ? { ...each, ...changes } : each));
}

export function remove(id: string) {
  outbox.value = outbox.value.filter((each) => each.id !== id);
}
