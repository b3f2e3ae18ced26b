import { useState } from "preact/hooks";
import { MINUTE_MS } from "../model/time";
import { Confirmation } from "./Confirmation";
import { type CrewLeg, isAirborne } from "./legs";
import { add, type CrewEvent } from "./outbox";
import { sync } from "./sync";
import { clockTime, now, serviceNow, townOf } from "./view";

type Kind = "Off" | "On" | "New estimate";

/** The leg and the time are those of the first press, whatever arrives before the second. */
interface Draft {
  kind: Kind;
  leg: CrewLeg;
  time: number;
  airport: string;
}

/** The buttons at the foot of the page, under the thumb. */
export function Reporting({ aircraft, leg }: { aircraft: string; leg?: CrewLeg }) {
  const [draft, setDraft] = useState<Draft>();
  const button = (kind: Kind, of: CrewLeg, expected: boolean, disabled = false) => (
    <button
      type="button"
      class={expected ? "primary" : ""}
      disabled={disabled}
      onClick={() => setDraft({ kind, leg: of, time: firstGuess(kind, of), airport: of.to })}
    >
      {kind}
    </button>
  );
  return (
    <>
      {leg && (
        <footer>
          <p>
            {townOf(leg.from)} → {townOf(leg.to)}
          </p>
          {button("Off", leg, !isAirborne(leg) && !leg.arrived)}
          {button("On", leg, isAirborne(leg))}
          {button("New estimate", leg, false, !mayBeFlying(leg))}
        </footer>
      )}
      {draft && (
        <Confirmation
          title={titleOf(draft)}
          onSend={() => send(aircraft, draft)}
          onClose={() => setDraft(undefined)}
        >
          <Adjustments draft={draft} onChange={setDraft} />
        </Confirmation>
      )}
    </>
  );
}

function Adjustments({ draft, onChange }: { draft: Draft; onChange(draft: Draft): void }) {
  const { kind, leg, time } = draft;
  const ahead = kind === "New estimate";
  const isPossible = (moment: number) => (ahead ? moment > now.value : moment <= now.value);
  return (
    <>
      {wasReported(kind, leg) && <p>This corrects the time that was reported.</p>}
      <output>{clockTime(time)}</output>
      <div class="steps">
        {(ahead ? [-5, -1, 5, 15] : [-15, -5, -1, 1]).map((minutes) => (
          <button
            key={minutes}
            type="button"
            disabled={!isPossible(time + minutes * MINUTE_MS)}
            onClick={() => onChange({ ...draft, time: time + minutes * MINUTE_MS })}
          >
            {minutes < 0 ? `−${-minutes}` : `+${minutes}`} <small>min</small>
          </button>
        ))}
      </div>
      {kind === "On" && leg.alternates.length > 0 && (
        <select
          aria-label="Landed at"
          value={draft.airport}
          onChange={(pick) => onChange({ ...draft, airport: pick.currentTarget.value })}
        >
          {[leg.to, ...leg.alternates].map((code) => (
            <option key={code} value={code}>
              {townOf(code)}
            </option>
          ))}
        </select>
      )}
    </>
  );
}

function mayBeFlying(leg: CrewLeg): boolean {
  return isAirborne(leg) || (!leg.arrived && Date.parse(leg.takeoff) < now.value);
}

function wasReported(kind: Kind, leg: CrewLeg): boolean {
  return kind === "Off" ? leg.departed : kind === "On" && leg.arrived;
}

function firstGuess(kind: Kind, leg: CrewLeg): number {
  if (wasReported(kind, leg)) return Date.parse(kind === "Off" ? leg.takeoff : leg.landing);
  if (kind !== "New estimate") return serviceNow();
  return Math.max(Date.parse(leg.landing), serviceNow() + 5 * MINUTE_MS);
}

function titleOf({ kind, leg, airport }: Draft): string {
  if (kind === "Off") return `Off from ${townOf(leg.from)}`;
  return kind === "On" ? `On at ${townOf(airport)}` : `New estimate for ${townOf(leg.to)}`;
}

function eventOf({ kind, leg: { id: leg }, time, airport }: Draft): CrewEvent {
  if (kind === "Off") return { type: "leg_departed", leg };
  if (kind === "On") return { type: "leg_arrived", leg, airport };
  return { type: "leg_estimated", leg, landing: new Date(time).toISOString() };
}

function send(aircraft: string, draft: Draft) {
  add({
    aircraft,
    date: draft.leg.date,
    event: eventOf(draft),
    at: draft.kind === "New estimate" ? serviceNow() : draft.time,
    label: `${titleOf(draft)}, ${clockTime(draft.time)}`,
  });
  sync();
}
