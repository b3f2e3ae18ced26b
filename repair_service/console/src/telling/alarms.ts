/** The alarms that nobody has acknowledged, whatever page or date is open. */

import { computed } from "@preact/signals";
import type { Alarm } from "../api/types";
import type { Thing } from "../model/days";
import { alertName, sentence } from "../model/words";
import { date } from "../state/address";
import { live, presentDays } from "../state/live";
import { nameOf } from "../state/names";
import { present } from "../state/present";

export interface Ringing extends Alarm {
  /** Unique across days. */
  tag: string;
  date: string;
  about: Thing | null;
  headline: string;
}

export const ringing = computed((): Ringing[] => {
  // Where events drive the clock, a chosen date is its own present.
  const days = date.value && present.value?.driven ? [live.value ?? []].flat() : presentDays.value;
  return days.flatMap(({ date, plan }) =>
    plan.alarms
      .filter(({ acknowledged }) => !acknowledged)
      .map((alarm) => {
        const about = subjectOf(alarm, date);
        const headline = headlineOf(alarm.kind, about);
        return { ...alarm, tag: `${date} ${alarm.key}`, date, about, headline };
      }),
  );
});

type Names = Pick<Alarm, "request" | "aircraft">;

/** What an alarm or an alert is about. */
export function subjectOf({ request, aircraft }: Names, date: string): Thing | null {
  const id = request ?? aircraft;
  return id ? { kind: request ? "request" : "aircraft", id, date } : null;
}

/** Such as `P1 overdue`. */
export function headlineOf(kind: string, about: Thing | null): string {
  return about ? `${nameOf(about)} ${alertName(kind)}` : sentence(alertName(kind));
}
