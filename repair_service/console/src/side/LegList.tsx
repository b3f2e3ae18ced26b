import { loadOf, type OwnedLeg, phaseOf } from "../model/legs";
import { spoken } from "../model/words";
import { now } from "../state/clock";
import { select } from "../state/focus";
import { Time } from "../ui/Time";

export function LegList({ legs }: { legs: OwnedLeg[] }) {
  if (!legs.length) return null;
  return (
    <ol class="legs" aria-label="Legs">
      {legs.map((leg) => (
        <li key={leg.date + leg.id}>
          <button type="button" onClick={() => select({ kind: "leg", id: leg.id, date: leg.date })}>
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
