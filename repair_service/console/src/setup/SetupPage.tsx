import { Check } from "lucide-preact";
import { addDays, dayAndMonth } from "../model/time";
import { count } from "../model/words";
import { Side } from "../shell/Side";
import { link, tab } from "../state/address";
import { present } from "../state/present";
import { may } from "../state/session";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { FleetStep } from "./FleetStep";
import { isBlank, type Standing, standing } from "./standing";
import { ZoneStep } from "./ZoneStep";
import "./setup.css";

const STEPS = { zone: "Time zone and currency", fleet: "Fleet", plan: "First plan" };
type Step = keyof typeof STEPS;

/** Leads from an empty database to a first plan. Later it changes what new days start from. */
export function SetupPage() {
  const held = standing.value;
  if (!held) return null;
  if (!may("planner")) return <p class="panel empty">Only a planner can set Skymend up.</p>;
  const steps = Object.keys(STEPS) as Step[];
  // A fleet's start times mean nothing until the zone is known.
  const open = isBlank.value ? steps.slice(0, 1) : steps;
  const step = open.find((name) => name === tab.value) ?? "zone";
  const settled = {
    zone: !isBlank.value && [held.timezone, held.currency].filter(Boolean).join(", "),
    fleet: held.aircraft.length > 0 && count(held.aircraft.length, "aircraft", "aircraft"),
    plan: false,
  };
  return (
    <>
      <Panel title="Set up Skymend" class={`setup ${isBlank.value ? "blank" : ""}`}>
        <Scroll>
          <nav aria-label="Steps">
            {steps.map((name, place) => (
              <a
                key={name}
                href={open.includes(name) ? link({ tab: name }) : undefined}
                aria-current={name === step && "step"}
              >
                <span class={settled[name] ? "good" : ""}>
                  {settled[name] ? <Check /> : place + 1}
                </span>
                <b>{STEPS[name]}</b>
                <small>{settled[name]}</small>
              </a>
            ))}
          </nav>
          {step === "zone" && <ZoneStep of={held} />}
          {step === "fleet" && <FleetStep of={held} />}
          {step === "plan" && <PlanStep of={held} />}
        </Scroll>
      </Panel>
      <Side />
    </>
  );
}

function PlanStep({ of: { aircraft } }: { of: Standing }) {
  const today = present.value?.today;
  if (!today) return null;
  const tomorrow = addDays(today, 1);
  return (
    <div class="step stack">
      <h3>Plan a day</h3>
      {!aircraft.length && <p class="warn-text">There are no aircraft yet, so nobody can fly.</p>}
      <ol>
        <li>Open a day. It starts from your fleet.</li>
        <li>Add its requests, or upload your own sheet of them. Origin and Destination will do.</li>
        <li>Press Solve. The plan then shows on the Live page, where you report what happens.</li>
      </ol>
      <p class="row wrap">
        <a class="button primary" href={link({ page: "plan", date: today })}>
          Plan today, {dayAndMonth(today)}
        </a>
        <a class="button" href={link({ page: "plan", date: tomorrow })}>
          Plan tomorrow, {dayAndMonth(tomorrow)}
        </a>
      </p>
    </div>
  );
}
