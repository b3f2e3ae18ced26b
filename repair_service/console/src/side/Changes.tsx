import { Check } from "lucide-preact";
import type { Plan, Schemas } from "../api/types";
import { legNamed, loadOf } from "../model/legs";
import { type Ride, ridesIn } from "../model/rides";
import { duration } from "../model/time";
import { proof, signedMoney } from "../model/words";
import { currencyOf } from "../state/live";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";

/** How a plan differs from the one before it: patients first, then cost. */
export function Changes({ plan }: { plan: Plan }) {
  if (!plan.changes)
    return (
      <p>
        <Proof plan={plan} />
      </p>
    );
  const { legs_added, legs_dropped, legs_shifted, cost_difference } = plan.changes;
  const { date } = plan;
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
      <PatientChanges plan={plan} />
      {plan.changes.events.some(({ overtaken }) => overtaken) && (
        <p class="delay">A report arrived late, and a newer one stands.</p>
      )}
      <div class="row wrap">
        <span class="figure">{signedMoney(cost_difference, currencyOf(date))}</span>
        <span class="muted">in cost</span>
        <span class="push">
          <Proof plan={plan} />
        </span>
      </div>
      {legCounts.length > 0 ? (
        <details>
          <summary>Legs: {legCounts.join(", ")}</summary>
          <ul class="moves">
            {legs_added.map((each) => (
              <LegLine key={each.leg.id} word="adds" {...each} date={date} />
            ))}
            {legs_dropped.map((each) => (
              <LegLine key={each.leg.id} word="drops" {...each} date={date} />
            ))}
            {legs_shifted.map(({ aircraft, leg, takeoff_min, landing_min }) => (
              <li key={leg}>
                <Pick kind="aircraft" id={aircraft} date={date} /> {stops(leg)}{" "}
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

/** Who is unserved, whose times move, and who changes aircraft. */
export function PatientChanges({ plan }: { plan: Plan }) {
  const { times = [], requests = [] } = plan.changes ?? {};
  if (!times.length && !requests.length) return <p class="muted">No patient's times change.</p>;
  const [{ date }, rides] = [plan, ridesIn(plan)];
  const dropped = requests.filter(({ kind }) => kind === "dropped");
  return (
    <ul class="moves" aria-label="Patients">
      {dropped.map((move) => (
        <MoveLine key={move.request} {...move} date={date} />
      ))}
      {times.map((moved) => (
        <TimeLine key={moved.request} moved={moved} date={date} ride={rides.get(moved.request)} />
      ))}
      {requests
        .filter((move) => !dropped.includes(move))
        .map((move) => (
          <MoveLine key={move.request} {...move} date={date} />
        ))}
    </ul>
  );
}

export function Proof({ plan }: { plan: Plan }) {
  if (plan.fallback) return <Tag tone="bad">Fallback plan</Tag>;
  if (!plan.final) return <Tag tone="info">Still proving</Tag>;
  const proven = plan.solve.status === "optimal";
  return (
    <Tag tone={proven ? "good" : "warn"}>
      {proven && <Check />} {proof(plan)}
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

/** Such as `flies 25 min later`, or `pickup 25 min later, dropoff 10 min earlier`. */
export function timeWords({ pickup_min, dropoff_min }: Schemas["RetimedRequest"]): string {
  if (pickup_min === dropoff_min) return `flies ${shift(pickup_min)}`;
  return [
    pickup_min && `pickup ${shift(pickup_min)}`,
    dropoff_min && `dropoff ${shift(dropoff_min)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function isDelay({ pickup_min, dropoff_min }: Schemas["RetimedRequest"]): boolean {
  return pickup_min > 0 || dropoff_min > 0;
}

function MoveLine({ date, ...move }: Schemas["Move"] & { date: string }) {
  return (
    <li class={move.kind === "dropped" ? "bad-text" : ""}>
      <Pick kind="request" id={move.request} date={date} /> {moveWords(move)}
    </li>
  );
}

function TimeLine(props: { moved: Schemas["RetimedRequest"]; date: string; ride?: Ride }) {
  const { moved, date, ride } = props;
  return (
    <li>
      <Pick kind="request" id={moved.request} date={date} />{" "}
      <span class={isDelay(moved) ? "delay" : ""}>{timeWords(moved)}</span>{" "}
      <span class="muted now">
        now <Time of={ride?.pickup} />–<Time of={ride?.dropoff} />
      </span>
    </li>
  );
}

function shift(minutes: number): string {
  return `${duration(Math.abs(minutes))} ${minutes > 0 ? "later" : "earlier"}`;
}

function LegLine({
  word,
  aircraft,
  leg,
  date,
}: Schemas["AircraftLeg"] & { word: string; date: string }) {
  return (
    <li title={loadOf(leg)}>
      <Pick kind="aircraft" id={aircraft} date={date} /> {word} {leg.from} → {leg.to} at{" "}
      <Time of={leg.takeoff} />
    </li>
  );
}
