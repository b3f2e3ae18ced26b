import { Eye } from "lucide-preact";
import { plansOf } from "../model/days";
import { allLegs, phaseOf } from "../model/legs";
import { isCarriedOver, ridesIn, stageOf } from "../model/rides";
import { airframesOf, isAirborne, isOnDuty } from "../model/shifts";
import { timeOfDay } from "../model/time";
import { amount, windWords } from "../model/words";
import { date } from "../state/address";
import { board, mainDay } from "../state/board";
import { now } from "../state/clock";
import { visiting } from "../state/focus";
import { nameOf } from "../state/names";
import { pageDate } from "../state/present";

type Figure = [name: string, value: string | number, tone?: string];

/** The board in a few figures, and a plain word when they are not those of the latest plans. */
export function Summary() {
  const [day, previewing] = [mainDay.value, visiting.value !== null];
  const figures: Figure[] = [
    ...counts(),
    ...(previewing ? [] : nextTakeoff()),
    [
      board.value.length > 1 && day?.date === pageDate.value ? "Today's cost" : "Cost",
      amount(day?.plan.cost.total ?? 0),
    ],
  ];
  if (!previewing) figures.push(["Wind", windWords(day?.day.wind)]);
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
              : `Old version ${visiting.value.plans[0]?.version}`}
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

function counts(): Figure[] {
  const days = board.value;
  const stages = days.flatMap(({ day, plan }) => {
    const rides = ridesIn(plan);
    // A preview's new request is in its plan alone.
    const previewed = plan.changes?.requests.filter(({ to }) => to) ?? [];
    const ids = new Set([
      ...day.requests.map(({ id }) => id),
      ...[...plan.unserved, ...(visiting.value ? previewed : [])].map(({ request }) => request),
    ]);
    return [...ids].map((id) => stageOf(id, rides.get(id), plan, now.value));
  });
  const total = stages.filter((stage) => stage !== "pending" && stage !== "carried_over").length;
  const plans = plansOf(days);
  const unserved = plans.flatMap((plan) => plan.unserved).filter((each) => !isCarriedOver(each));
  const alerts = plans.flatMap((plan) => plan.alerts);

  const fleet = [...airframesOf(days).values()];
  const airborne = fleet.filter((shifts) => shifts.some((each) => isAirborne(each, now.value)));
  const onDuty = fleet.filter((shifts) => shifts.some((each) => isOnDuty(each, now.value)));
  return [
    ["Delivered", `${stages.filter((stage) => stage === "delivered").length} of ${total}`],
    ["Airborne", `${airborne.length} of ${date.value ? fleet.length : `${onDuty.length} on duty`}`],
    ["Unserved", unserved.length, unserved.length ? "bad-text" : ""],
    ["Alerts", alerts.length, alerts.length ? "warn-text" : ""],
  ];
}

function nextTakeoff(): Figure[] {
  const next = allLegs(...plansOf(board.value)).find(
    (leg) => phaseOf(leg, now.value) === "planned",
  );
  if (!next) return [];
  const crew = nameOf({ kind: "aircraft", id: next.aircraft, date: next.date });
  return [["Next takeoff", `${timeOfDay(next.takeoff, pageDate.value)} · ${crew}`]];
}
