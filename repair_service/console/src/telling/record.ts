/** Events that only put something on record, and so need no form and no preview. */

import { answer, api, on } from "../api/client";
import type { DayEvent } from "../api/types";
import { newEventId } from "../forms/sending";
import { date } from "../state/address";
import { present } from "../state/present";

type Fields<Type> = Omit<Extract<DayEvent, { type: Type }>, "id">;

export function record(day: string, fields: Fields<"told"> | Fields<"alarm_acknowledged">) {
  // Where events drive the clock, a day that is not told the time would use that of its last event.
  const at = date.value ? undefined : present.value?.driven;
  const body = { id: newEventId(), at, ...fields };
  return answer(api.POST("/api/days/{date}/events", { ...on(day), body }));
}
