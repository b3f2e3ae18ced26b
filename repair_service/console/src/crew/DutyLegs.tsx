import type { Request } from "../api/types";
import { loadOf } from "../model/legs";
import { needsOf, spoken } from "../model/words";
import { Phone } from "../ui/Phone";
import { type CrewLeg, sourceOf } from "./legs";
import { clockTime, type Duty, now, townOf } from "./view";

interface Props {
  duty: Duty;
  legs: CrewLeg[];
  chosen?: CrewLeg;
  onChoose(leg: CrewLeg): void;
}

export function dayName(date: string): string {
  const style = { weekday: "long", day: "numeric", month: "long", timeZone: "UTC" } as const;
  return new Date(date).toLocaleDateString("en-GB", style);
}

/** One day's legs and patients. Pressing a leg points the buttons at it. */
export function DutyLegs({ duty, legs, chosen, onChoose }: Props) {
  return (
    <section aria-label={dayName(duty.date)}>
      <h2>{dayName(duty.date)}</h2>
      {duty.out_of_service && <p class="notice">Out of service.</p>}
      {!legs.length && <p>No flight is planned.</p>}
      {legs.map((leg) => (
        <button
          key={leg.id}
          type="button"
          class="leg"
          aria-pressed={leg === chosen}
          disabled={leg.kind !== "flight"}
          onClick={() => onChoose(leg)}
        >
          <End leg={leg} end="takeoff" airport={leg.from} />
          <End leg={leg} end="landing" airport={leg.to} />
          <span class="load">
            <span>
              {loadOf(leg)}
              {leg.fuel_stop && <b> · Fuel stop</b>}
            </span>{" "}
            <small>
              {leg.from} → {leg.to}
            </small>
          </span>
          {leg.cautions.map((caution) => (
            <span key={caution} class="notice">
              {caution}
            </span>
          ))}
        </button>
      ))}
      {duty.patients.map((patient) => (
        <Patient key={patient.id} of={patient} />
      ))}
    </section>
  );
}

function End(props: { leg: CrewLeg; end: "takeoff" | "landing"; airport: string }) {
  const { leg, end, airport } = props;
  const source = sourceOf(leg, end, now.value);
  return (
    <>
      <time dateTime={leg[end]} class={source}>
        {clockTime(leg[end])}
      </time>
      <b>{townOf(airport)}</b>
      <small class={source}>{source}</small>
    </>
  );
}

function Patient({ of }: { of: Request }) {
  const { id, priority = "non_urgent", level_of_care, note, sending, receiving } = of;
  return (
    <article class="patient">
      <p>
        <b>{id}</b> <span class={priority}>{spoken(priority)}</span>, {level_of_care} care,{" "}
        {needsOf(of)}. {note}
      </p>
      {Object.entries({ From: sending, To: receiving }).map(
        ([end, hospital]) =>
          hospital && (
            <p key={end}>
              {end} {hospital.name} {hospital.phone && <Phone phone={hospital.phone} />}
            </p>
          ),
      )}
    </article>
  );
}
