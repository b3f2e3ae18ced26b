import { loadOf, type OwnedLeg, statusOf } from "../model/legs";
import { now } from "../state/clock";
import { select } from "../state/focus";
import { LegTime } from "../ui/LegTime";
import { Tag } from "../ui/Tag";

export function LegList({ legs }: { legs: OwnedLeg[] }) {
  if (!legs.length) return null;
  return (
    <ol class="legs" aria-label="Legs">
      {legs.map((leg) => (
        <li key={leg.date + leg.id}>
          <button type="button" onClick={() => select({ kind: "leg", id: leg.id, date: leg.date })}>
            <b>
              {leg.from} → {leg.to} {leg.fuel_stop && <Tag tone="info">Fuel stop</Tag>}
            </b>
            <span>
              {leg.aircraft} · {loadOf(leg)}
            </span>
            <span>
              <LegTime of={leg} end="takeoff" /> – <LegTime of={leg} end="landing" />
            </span>
            <small class={leg.doubt && "bad-text"}>{statusOf(leg, now.value)}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}
