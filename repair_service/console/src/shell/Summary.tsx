import { Eye } from "lucide-preact";
import { plansOf } from "../model/days";
import { allLegs, isHeldUp, phaseOf } from "../model/legs";
import { isCarriedOver, isStageAssumed, ridesIn, stageOf } from "../model/rides";
import { airframesOf, isOnDuty, whereabouts } from "../model/shifts";
import { timeOfDay } from "../model/time";
import { amount, money, windsWords, windWords } from "../model/words";
import { date } from "../state/address";
import { board, mainDay } from "../state/board";
import { now } from "../state/clock";
import { visiting } from "../state/focus";
import { nameOf } from "../state/names";
import { pageDate } from "../state/present";
import { altitudeFt, windsAloft } from "../weather/aloft";

type Figure = [name: string, value: string | number, tone?: string, remark?: string];

/** The board in a few figures, and a plain word when they are not those of the latest plans. */
export function Summary() {
  const [day, previewing] = [mainDay.value, visiting.value !== null];
  const figures: Figure[] = [
    ...counts(),
    ...(previewing ? [] : nextTakeoff()),
    [
      board.value.length > 1 && day?.date === pageDate.value ? "Today's cost" : "Cost",
      money(day?.plan.cost.total ?? 0, day?.day.currency),
    ],
  ];
  if (!previewing) figures.push(wind());
  return (
    <section class={visiting.value ? "summary visiting" : "summary"} aria-label="Summary">
      <dl>
        {figures.map(([name, value, tone, remark]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class={tone}>
              {value}
              {remark && <small> {remark}</small>}
            </dd>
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

function wind(): Figure {
  if (!windsAloft.value.length) return ["Wind", windWords(mainDay.value?.day.wind)];
  return ["Winds", windsWords(windsAloft.value), "winds", `at ${amount(altitudeFt.value)} ft`];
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
    return [...ids].map((id) => {
      const stage = stageOf(id, rides.get(id), plan, now.value);
      return { stage, assumed: isStageAssumed(stage, rides.get(id), now.value) };
    });
  });
  const total = stages.filter(
    ({ stage }) => stage !== "pending" && stage !== "carried_over",
  ).length;
  const delivered = stages.filter(({ stage }) => stage === "delivered");
  const plans = plansOf(days);
  const unserved = plans.flatMap((plan) => plan.unserved).filter((each) => !isCarriedOver(each));
  const alerts = plans.flatMap((plan) => plan.alerts);

  const fleet = [...airframesOf(days).values()];
  const airborne = fleet
    .map((shifts) => whereabouts(shifts, now.value))
    .filter((at) => "leg" in at);
  const onDuty = fleet.filter((shifts) => shifts.some((each) => isOnDuty(each, now.value)));
  const crews = date.value ? fleet.length : `${onDuty.length} on duty`;
  return [
    ["Unserved", unserved.length, unserved.length ? "bad-text" : ""],
    ["Alerts", alerts.length, alerts.length ? "warn-text" : ""],
    ["Delivered", `${delivered.length} of ${total}`, "", howManyAssumed(delivered)],
    ["Airborne", `${airborne.length} of ${crews}`, "", howManyAssumed(airborne)],
  ];
}

function howManyAssumed(counted: { assumed: boolean }[]): string {
  const size = counted.filter(({ assumed }) => assumed).length;
  return size ? `(${size} assumed)` : "";
}

function nextTakeoff(): Figure[] {
  const next = allLegs(...plansOf(board.value)).find(
    (leg) => phaseOf(leg, now.value) === "planned" && !isHeldUp(leg, now.value),
  );
  if (!next) return [];
  const crew = nameOf({ kind: "aircraft", id: next.aircraft, date: next.date });
  return [["Next takeoff", `${timeOfDay(next.takeoff, pageDate.value)} · ${crew}`]];
}
