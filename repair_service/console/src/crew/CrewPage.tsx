import { useEffect, useState } from "preact/hooks";
import { Change } from "./Change";
import { DutyLegs, dayName } from "./DutyLegs";
import { kept } from "./kept";
import { dueLeg, isCaution, legsOf } from "./legs";
import { reports } from "./outbox";
import { Reporting } from "./Reporting";
import { Status } from "./Status";
import { clockTime, isStale, now, type View, view } from "./view";

const night = kept<boolean | null>("night", null);

export function CrewPage() {
  const dark = night.value ?? matchMedia("(prefers-color-scheme: dark)").matches;
  const [aircraft, changed] = [view.value?.aircraft, view.value?.duties.some((d) => d.change)];
  useEffect(() => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    document.title = `${changed ? "Plan changed · " : ""}${aircraft ?? "Crew"} · Skymend`;
  }, [dark, aircraft, changed]);
  useEffect(() => {
    if (changed) scrollTo(0, 0);
  }, [changed]);
  const toggle = () => {
    night.value = !dark;
  };
  return (
    <>
      <header>
        <div class="bar">
          <h1>{aircraft ?? "Skymend"}</h1>
          {view.value && (
            <span>
              {!isStale.value && <span class="reported">Live</span>} {clockTime(now.value)}
            </span>
          )}
          <button type="button" onClick={toggle}>
            {dark ? "Day" : "Night"}
          </button>
        </div>
        <Status />
      </header>
      {view.value && <Duties of={view.value} />}
    </>
  );
}

function Duties({ of: { aircraft, duties, timezone } }: { of: View }) {
  const days = duties.map((duty) => ({ duty, legs: legsOf(duty, reports.value) }));
  const legs = days.flatMap((day) => day.legs);
  const due = dueLeg(legs, now.value);
  // A leg chosen by hand gives way once a report or the plan makes another one due.
  const [choice, setChoice] = useState<{ leg: string; due?: string }>();
  const chosen = legs.find(({ id }) => id === choice?.leg && due?.id === choice.due) ?? due;
  return (
    <>
      <main>
        {duties
          .flatMap(({ alerts }) => alerts)
          .filter((alert) => !isCaution(alert))
          .map(({ message }) => (
            <p key={message} class="notice">
              {message}
            </p>
          ))}
        {duties.map((duty) => (
          <Change
            key={duty.date}
            aircraft={aircraft}
            duty={duty}
            day={duties.length > 1 ? dayName(duty.date) : ""}
          />
        ))}
        {days.map((day) => (
          <DutyLegs
            key={day.duty.date}
            {...day}
            chosen={chosen}
            onChoose={({ id }) => setChoice({ leg: id, due: due?.id })}
          />
        ))}
        {!duties.length && <p>{aircraft} has no duty planned for today or tomorrow.</p>}
        {legs.length > 0 && <small>Times are in {timezone}. Press a leg to report on it.</small>}
      </main>
      <Reporting aircraft={aircraft} leg={chosen} />
    </>
  );
}
