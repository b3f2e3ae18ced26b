import { useEffect, useRef } from "preact/hooks";
import type { Plan } from "../api/types";
import { dayAndMonth } from "../model/time";
import { Changes } from "../side/Changes";
import { days } from "../state/live";
import { pageDate } from "../state/present";
import { Problems } from "../ui/Problems";
import type { Preview } from "./sending";

/** What a preview would change in each day, with the trouble that it would add. */
export function Outcome({ of, busy }: { of: Preview | undefined; busy: boolean }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    box.current?.scrollIntoView({ block: "nearest" });
  }, [!of, !of && busy]);
  if (!of && !busy) return null;

  const { dates = [], booking = false, plans = [] } = of ?? {};
  const named = !booking && plans.some(({ date }) => date !== pageDate.value);
  return (
    <div ref={box} class="outcome stack" aria-busy={busy} role="status">
      <h3>{busy ? "Working it out…" : "If you send this"}</h3>
      {booking && <p>It is booked for {dates.map(dayAndMonth).join()}.</p>}
      {plans.map((plan) => (
        <div key={plan.date} class="stack">
          {named && <p class="day-heading">In the plan of {dayAndMonth(plan.date)}</p>}
          <Problems warning of={newTroubles(plan).map((message) => ({ field: "", message }))} />
          <Changes plan={plan} />
        </div>
      ))}
    </div>
  );
}

function newTroubles(plan: Plan): string[] {
  const troubles = (of?: Plan) =>
    [...(of?.unserved ?? []), ...(of?.alerts ?? [])].map(({ message }) => message);
  const known = new Set(troubles(days.value[plan.date]?.plan));
  return troubles(plan).filter((message) => !known.has(message));
}
