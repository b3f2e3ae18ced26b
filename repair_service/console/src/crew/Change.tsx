import { useState } from "preact/hooks";
import { sentence } from "../model/words";
import { Confirmation } from "./Confirmation";
import { add, reports } from "./outbox";
import { sync } from "./sync";
import { type Duty, serviceNow, townOf } from "./view";

/** What the crew has not been told. Got it is for the version on the screen when it was pressed. */
export function Change({ aircraft, duty, day }: { aircraft: string; duty: Duty; day: string }) {
  const [seen, setSeen] = useState<Duty>();
  const answered = reports.value.some(
    ({ date, event, refusal }) =>
      !refusal && date === duty.date && event.type === "told" && event.version === duty.version,
  );
  const send = ({ date, version }: Duty) => {
    const event = { type: "told", version, aircraft } as const;
    add({ aircraft, date, event, at: serviceNow(), label: "Got it" });
    sync();
  };
  return (
    <>
      {duty.change && !answered && (
        <section class="change" aria-label="What changed" aria-live="assertive">
          <h2>Your plan has changed{day && ` for ${day}`}</h2>
          <Flights label="Now" words={duty.change.now} />
          <Flights label="Was" words={duty.change.was} />
          <button type="button" class="primary" onClick={() => setSeen(duty)}>
            Got it
          </button>
        </section>
      )}
      {seen?.change && (
        <Confirmation title="Got it" onSend={() => send(seen)} onClose={() => setSeen(undefined)}>
          <Flights label="Now" words={seen.change.now} />
        </Confirmation>
      )}
    </>
  );
}

function Flights({ label, words }: { label: "Now" | "Was"; words: string }) {
  return (
    <div class={`flights ${label.toLowerCase()}`}>
      <b>{label}</b>
      <ul>
        {words.split("; ").map((flight) => (
          <li key={flight}>{withTowns(sentence(flight))}</li>
        ))}
      </ul>
    </div>
  );
}

/** Airports come before the load, where a patient's id might look like a code. */
function withTowns(flight: string): string {
  return flight.replace(/^.*?(?=, with |$)/, (route) => route.replace(/\b[A-Z\d]{3,}\b/g, townOf));
}
