/** The alarms that nobody has acknowledged, whatever page or date is open. */

import { computed } from "@preact/signals";
import type { Alarm, WeatherProposal } from "../api/types";
import type { Thing } from "../model/days";
import { alertName, sentence } from "../model/words";
import { date } from "../state/address";
import { live, presentDays } from "../state/live";
import { nameOf } from "../state/names";
import { present } from "../state/present";
import { movementWords, proposals } from "../weather/proposals";

export interface Ringing extends Pick<Alarm, "key" | "message"> {
  /** Unique across days. */
  tag: string;
  date: string;
  headline: string;
  /** It rings until this is decided, and cannot be acknowledged. */
  proposal?: WeatherProposal;
}

export const ringing = computed(() => [...ofPlans(), ...ofWeather()]);

function ofPlans(): Ringing[] {
  // Where events drive the clock, a chosen date is its own present.
  const days = date.value && present.value?.driven ? [live.value ?? []].flat() : presentDays.value;
  return days.flatMap(({ date, plan }) =>
    plan.alarms
      .filter(({ acknowledged }) => !acknowledged)
      .map((alarm) => {
        const headline = headlineOf(alarm.kind, subjectOf(alarm, date));
        return { ...alarm, tag: `${date} ${alarm.key}`, date, headline };
      }),
  );
}

/** The reports that would close an airport to a flight that is in the air, or soon to leave. */
function ofWeather(): Ringing[] {
  return proposals.value.flatMap((proposal) => {
    const { id, date, airport, legs, urgent } = proposal;
    const leg = legs.find(({ airborne }) => airborne) ?? legs[0];
    if (!urgent || !leg) return [];
    const headline = `Weather would close ${airport}`;
    const message = `${headline}. ${leg.aircraft} ${movementWords(leg)}.`;
    return { key: id, tag: `${date} ${id}`, date, headline, message, proposal };
  });
}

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
