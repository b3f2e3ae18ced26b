import { Eye } from "lucide-preact";
import { allLegs, phaseOf } from "../model/legs";
import { stageOf } from "../model/rides";
import { clockTime } from "../model/time";
import { amount, windWords } from "../model/words";
import { now } from "../state/clock";
import { rides, shownPlan, visiting } from "../state/focus";
import type { Live } from "../state/live";

/** The day in a few figures, and a plain word when they are not those of the latest plan. */
export function Summary({ day }: { day: Live }) {
  const plan = shownPlan.value ?? day.plan;
  const stages = [...rides.value].map(([id, ride]) => stageOf(id, ride, plan, now.value));
  const total = new Set([...rides.value.keys(), ...plan.unserved.map(({ request }) => request)])
    .size;
  const airborne = allLegs(plan).filter((leg) => phaseOf(leg, now.value) === "airborne");
  const figures: [string, string | number, string?][] = [
    ["Delivered", `${stages.filter((stage) => stage === "delivered").length} of ${total}`],
    ["Airborne", `${airborne.length} of ${day.day.aircraft.length}`],
    ["Unserved", plan.unserved.length, plan.unserved.length ? "bad-text" : ""],
    ["Alerts", plan.alerts.length, plan.alerts.length ? "warn-text" : ""],
    ["Cost", amount(plan.cost.total)],
  ];
  const next = allLegs(plan).find((leg) => phaseOf(leg, now.value) === "planned");
  if (!visiting.value) {
    figures.push(["Wind", windWords(day.day.wind)]);
    if (next)
      figures.push(["Next takeoff", `${clockTime(next.takeoff, plan.date)} · ${next.aircraft}`]);
  }

  return (
    <section class={visiting.value ? "summary visiting" : "summary"} aria-label="Summary">
      <dl>
        {figures.map(([name, value, tone]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class={tone}>{value}</dd>
          </div>
        ))}
      </dl>
      {visiting.value && (
        <p class="row push" role="status">
          <Eye />
          <b>
            {visiting.value.why === "preview"
              ? "Preview: nothing is sent yet"
              : `Old version ${plan.version}`}
          </b>
          {visiting.value.why === "past" && (
            <button
              type="button"
              class="small"
              onClick={() => {
                visiting.value = null;
              }}
            >
              Back to the latest
            </button>
          )}
        </p>
      )}
    </section>
  );
}
