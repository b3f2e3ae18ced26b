/** Events that only put something on record, and so need no form and no preview. */

import { answer, api, on } from "../api/client";
import type { Plan } from "../api/types";
import { newEventId } from "../forms/sending";
import { date } from "../state/address";
import { live } from "../state/live";
import { present } from "../state/present";

/** With nobody named, everyone has been told. */
export function recordTold(plan: Plan, whom: { request?: string; aircraft?: string } = {}) {
  const body = { ...header(), type: "told", version: plan.version, ...whom } as const;
  return answer(api.POST("/api/days/{date}/events", { ...on(plan.date), body }));
}

/** Sent to no day's own address, it leaves a planner free to solve a later day again. */
export function recordAcknowledged(alarm: string) {
  const body = { ...header(), type: "alarm_acknowledged", alarm } as const;
  return answer(api.POST("/api/events", { body }));
}

/** Where events drive the clock, the service must be told the time that the page shows. */
function header() {
  const driven = present.value?.driven;
  return { id: newEventId(), at: driven && date.value ? live.value?.plan.as_of : driven };
}
