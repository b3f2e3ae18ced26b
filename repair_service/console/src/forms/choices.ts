/** What a drop-down list offers. */

import { describe } from "../model/describe";
import { allLegs } from "../model/legs";
import { clockTime } from "../model/time";
import { spoken } from "../model/words";
import { live } from "../state/live";
import type { Field, Values } from "./fields";

export type Choice = [value: string, label: string];

export function choicesFor(field: Field, values: Values): Choice[] {
  if (field.choices) return field.choices.map((value) => [value, spoken(value)]);
  if (!live.value) return [];
  const { day, plan, log } = live.value;
  switch (field.kind) {
    case "aircraft":
      return day.aircraft.map((each) => [each.id, `${each.id} · ${each.level_of_care}`]);
    case "leg":
      return allLegs(plan)
        .filter(
          (leg) => leg.kind === "flight" && leg.aircraft === (values.aircraft || leg.aircraft),
        )
        .map(({ id, aircraft, from, to, takeoff }) => [
          id,
          `${aircraft} · ${clockTime(takeoff, day.date)} ${from} → ${to}`,
        ]);
    case "event":
      return log
        .filter((entry) => !entry.retracted_by && entry.type !== "event_retracted")
        .map((entry): Choice => [entry.id, describe(entry, { plan, log })])
        .reverse();
    default:
      return day.requests.map((each) => [
        each.id,
        `${each.id} · ${each.origin} → ${each.destination}`,
      ]);
  }
}
