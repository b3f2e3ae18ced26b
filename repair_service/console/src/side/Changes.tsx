import { Check } from "lucide-preact";
import type { Plan, Schemas } from "../api/types";
import { legNamed, loadOf } from "../model/legs";
import { duration } from "../model/time";
import { proof, signed } from "../model/words";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";

/** How a plan differs from the one before it. */
export function Changes({ plan }: { plan: Plan }) {
  if (!plan.changes)
    return (
      <p>
        <Proof plan={plan} />
      </p>
    );
  const { requests, legs_added, legs_dropped, legs_shifted, cost_difference } = plan.changes;
  const stops = (id: string) => {
    const leg = legNamed(plan, id);
    return `${leg?.from} → ${leg?.to}`;
  };
  const legCounts = [
    legs_added.length && `${legs_added.length} added`,
    legs_dropped.length && `${legs_dropped.length} dropped`,
    legs_shifted.length && `${legs_shifted.length} retimed`,
  ].filter(Boolean);
  return (
    <>
      <div class="row">
        <span class="figure">{signed(cost_difference)}</span>
        <span class="muted">in cost</span>
        <span class="push">
          <Proof plan={plan} />
        </span>
      </div>
      {requests.length > 0 && (
        <ul class="moves">
          {requests.map((move) => (
            <li key={move.request} class={move.kind === "dropped" ? "bad-text" : ""}>
              <Pick kind="request" id={move.request} /> {moveWords(move)}
            </li>
          ))}
        </ul>
      )}
      {legCounts.length > 0 ? (
        <details>
          <summary>Legs: {legCounts.join(", ")}</summary>
          <ul class="moves">
            {legs_added.map((each) => (
              <LegLine key={each.leg.id} word="adds" {...each} />
            ))}
            {legs_dropped.map((each) => (
              <LegLine key={each.leg.id} word="drops" {...each} />
            ))}
            {legs_shifted.map(({ aircraft, leg, takeoff_min, landing_min }) => (
              <li key={leg}>
                <Pick kind="aircraft" id={aircraft} /> {stops(leg)}{" "}
                {takeoff_min ? "leaves" : "lands"} {shift(takeoff_min || landing_min)}
              </li>
            ))}
          </ul>
        </details>
      ) : (
        <p class="muted">No leg changes.</p>
      )}
    </>
  );
}

export function Proof({ plan }: { plan: Plan }) {
  if (!plan.final) return <Tag tone="info">Still proving</Tag>;
  const proven = plan.solve.status === "optimal";
  return (
    <Tag tone={proven ? "good" : "warn"}>
      {proven && <Check />} {proof(plan.solve)}
    </Tag>
  );
}

export function moveWords({ kind, from, to }: Schemas["Move"]): string {
  return {
    assigned: `goes to ${to}`,
    moved: `moves from ${from} to ${to}`,
    dropped: `loses ${from} and is unserved`,
    cancelled: `is cancelled${from ? `, freeing ${from}` : ""}`,
  }[kind];
}

function shift(minutes: number): string {
  return `${duration(Math.abs(minutes))} ${minutes > 0 ? "later" : "earlier"}`;
}

function LegLine({ word, aircraft, leg }: { word: string; aircraft: string; leg: Schemas["Leg"] }) {
  return (
    <li title={loadOf(leg)}>
      <Pick kind="aircraft" id={aircraft} /> {word} {leg.from} → {leg.to} at{" "}
      <Time of={leg.takeoff} />
    </li>
  );
}
