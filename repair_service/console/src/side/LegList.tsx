import type { Leg } from "../api/types";
import { loadOf, phaseOf } from "../model/legs";
import { spoken } from "../model/words";
import { now } from "../state/clock";
import { select } from "../state/focus";
import { Time } from "../ui/Time";

export function LegList({ legs }: { legs: (Leg & { aircraft: string })[] }) {
  if (!legs.length) return null;
  return (
    <ol class="legs" aria-label="Legs">
      {legs.map((leg) => (
        <li key={leg.id}>
          <button type="button" onClick={() => select("leg", leg.id)}>
            <b>
              {leg.from} → {leg.to}
            </b>
            <span>
              {leg.aircraft} · {loadOf(leg)}
            </span>
            <span>
              <Time of={leg.takeoff} at={leg.from} /> – <Time of={leg.landing} at={leg.to} />
            </span>
            <small>{spoken(phaseOf(leg, now.value))}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}
