import { answer, api, on } from "../api/client";
import type { WeatherProposal } from "../api/types";
import { signedMoney } from "../model/words";
import { PatientChanges } from "../side/Changes";
import { currencyOf, days } from "../state/live";
import { Pick } from "../ui/Pick";
import { Problems } from "../ui/Problems";
import { useAnswer } from "../ui/useAnswer";
import { movementWords } from "./proposals";

/** What a proposal means for flights and patients. In full it costs a solve. */
export function Effect({ of: proposal, inFull }: { of: WeatherProposal; inFull: boolean }) {
  const { date, kind, legs, lifts, patients } = proposal;
  if (!legs.length && !lifts && kind !== "winds")
    return <p class="muted">It forbids no planned takeoff or landing.</p>;
  return (
    <>
      {legs.length > 0 && (
        <ul aria-label="Flights that it would forbid">
          {legs.map((leg) => (
            <li key={leg.leg + leg.movement} class={leg.airborne ? "bad-text" : ""}>
              <Pick kind="aircraft" id={leg.aircraft} date={date} /> {movementWords(leg)}
            </li>
          ))}
        </ul>
      )}
      {inFull ? (
        <Repair of={proposal} />
      ) : (
        patients.length > 0 && <p class="muted">It concerns {patients.join(", ")}.</p>
      )}
    </>
  );
}

function Repair({ of: { id, date, events, legs } }: { of: WeatherProposal }) {
  const { value, problems, busy } = useAnswer(
    () => answer(api.POST("/api/days/{date}/preview", { ...on(date), body: { events } })),
    [id, days.value[date]?.plan.seq],
  );
  if (busy) return <p class="muted">Working out what it means for patients…</p>;
  if (!value?.changes) return <Problems of={problems} />;
  const { times, requests, cost_difference } = value.changes;
  // No repair can move a flight in the air, so its patients' times say nothing of their trouble.
  const caught = value.alerts.filter(
    (alert) => alert.kind === "closed_airport" && legs.some(({ leg }) => leg === alert.leg),
  );
  return (
    <div role="status">
      <p class="muted">If you accept ({signedMoney(cost_difference, currencyOf(date))} in cost):</p>
      {caught.map(({ message }) => (
        <p key={message}>{message}</p>
      ))}
      {(!caught.length || times.length + requests.length > 0) && <PatientChanges plan={value} />}
    </div>
  );
}
