import { answer, api } from "../api/client";
import type { Schemas } from "../api/types";
import { report } from "../forms/report";
import type { Live } from "../model/days";
import { legNamed } from "../model/legs";
import { places, rememberPlaces, townOf } from "../state/places";
import { useAnswer } from "../ui/useAnswer";

/** The reports that end the doubt over a flight. Each opens its form, which asks for the time. */
export function Landing({ day, alert }: { day: Live; alert: Schemas["Alert"] }) {
  useAnswer(
    () => Promise.all(alert.alternates.map((code) => learnTown(code, day.date))),
    [alert.alternates],
  );
  const leg = legNamed(day.plan, alert.leg ?? "");
  if (!leg) return null;
  const landed = (airport?: string) => () =>
    report("leg_arrived", { leg: leg.id, airport }, day.date);
  if (alert.kind === "overdue")
    return (
      <div class="answers">
        <button type="button" class="small" onClick={landed()}>
          Landed
        </button>
        <button
          type="button"
          class="small"
          onClick={() => report("leg_estimated", { leg: leg.id }, day.date)}
        >
          New estimate
        </button>
      </div>
    );
  return (
    <div class="answers">
      <span>Landed at</span>
      {[...alert.alternates, leg.to].map((code) => (
        <button
          key={code}
          type="button"
          class="small"
          aria-label={`Landed at ${code}${code === leg.to ? ", as planned" : ""}`}
          onClick={landed(code)}
        >
          {code} <small>{code === leg.to ? "as planned" : townOf(code)}</small>
        </button>
      ))}
      <button type="button" class="small" aria-label="Landed at another airport" onClick={landed()}>
        Another airport
      </button>
    </div>
  );
}

/** An alternate is seldom one of the day's airports, and a crew will say its name. */
async function learnTown(code: string, date: string) {
  if (places.peek().has(code)) return;
  const params = { path: { date }, query: { q: code } };
  const found = await answer(api.GET("/api/days/{date}/airports", { params }));
  rememberPlaces(found.filter((airport) => airport.code === code));
}
