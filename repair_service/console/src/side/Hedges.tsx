import type { Plan, Schemas } from "../api/types";
import { duration, timeOfDay } from "../model/time";
import { count, signedMoney, spoken } from "../model/words";
import { currencyOf } from "../state/live";
import { pageDate } from "../state/present";

type Hedge = Schemas["Hedge"];

const THREATS: Record<string, string> = {
  closure: "a closure",
  aircraft_loss: "losing an aircraft",
};

/** The precautions that a plan keeps beyond the rules. One that was given up is in plain sight. */
export function Hedges({ plan: { hedges, date } }: { plan: Plan }) {
  if (!hedges.length) return null;
  const price = (value: number) => signedMoney(value, currencyOf(date));
  return (
    <details open={hedges.some(({ given_up_for }) => given_up_for.length)}>
      <summary>
        {count(hedges.length, "hedge")}, for{" "}
        {price(hedges.reduce((sum, hedge) => sum + hedge.price, 0))}
      </summary>
      <ul class="reasons" aria-label="Hedges">
        {hedges.map((hedge) => (
          <li key={precaution(hedge)}>
            {precaution(hedge)}{" "}
            <span class="muted">
              Against {THREATS[hedge.against] ?? spoken(hedge.against).toLowerCase()}, for{" "}
              {price(hedge.price)}.
            </span>{" "}
            {hedge.given_up_for.length > 0 && (
              <span class="delay">
                Given up for {hedge.given_up_for.join(", ")}, for a patient's sake.
              </span>
            )}
          </li>
        ))}
      </ul>
    </details>
  );
}

function precaution({ kind, minutes, airport, from, until, aircraft, message }: Hedge): string {
  const time = (word: string, moment: string | null) =>
    moment ? ` ${word} ${timeOfDay(moment, pageDate.value)}` : "";
  const [period, who] = [time("from", from) + time("until", until), aircraft?.join(", ")];
  const known: Record<string, string> = {
    deadline_buffer: `Routine patients land ${duration(minutes)} before their deadline.`,
    duty_buffer: `Aircraft are home ${duration(minutes)} before their duty ends.`,
    avoid_window: `No takeoff or landing${who ? ` by ${who}` : ""} at ${airport}${period}.`,
    reserve: `No routine work for ${who ?? "any aircraft"}${period}.`,
  };
  return known[kind] ?? (message || `${spoken(kind)}.`);
}
