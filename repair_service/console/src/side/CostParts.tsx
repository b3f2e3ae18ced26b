import type { Plan } from "../api/types";
import { costParts, money } from "../model/words";
import { currencyOf } from "../state/live";
import { Facts } from "../ui/Facts";

export function CostParts({ plan: { cost, date } }: { plan: Plan }) {
  if (!cost.total) return null;
  return (
    <details>
      <summary>Parts of the day's {money(cost.total, currencyOf(date))}</summary>
      <Facts of={costParts(cost, currencyOf(date))} />
    </details>
  );
}
