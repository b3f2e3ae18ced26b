import { type End, legNamed, phaseOf, sourceOf, statusOf } from "../model/legs";
import { duration, minutesBetween } from "../model/time";
import { spoken } from "../model/words";
import { Troubles } from "../requests/Troubles";
import { now } from "../state/clock";
import { townOf } from "../state/places";
import { Facts } from "../ui/Facts";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import { Actions } from "./Actions";
import type { Subject } from "./subject";

const TONES = { reported: "good", estimated: "info", assumed: "warn" } as const;

export function LegDetails({ id, day }: Subject) {
  const { date, plan } = day;
  const leg = legNamed(plan, id);
  if (!leg) return <p class="muted">The plan has no such leg now.</p>;
  const { aircraft, from, to, takeoff, landing, patients } = leg;
  const [phase, flight] = [phaseOf(leg, now.value), leg.kind === "flight"];
  const end = (airport: string, which: End) => {
    const source = sourceOf(leg, which, now.value);
    return (
      <>
        <Pick kind="airport" id={airport} /> <Time of={leg[which]} at={airport} />{" "}
        {source !== "planned" && <Tag tone={TONES[source]}>{spoken(source)}</Tag>}
      </>
    );
  };
  return (
    <>
      <p class="lead">
        {townOf(from) || from} → {townOf(to) || to}
      </p>
      <Troubles days={[day]} only={{ kind: "leg", id }} />
      <Actions
        date={date}
        about={{ ...leg, leg: id, airport: to }}
        offer={{
          leg_departed: flight && "Departed",
          leg_arrived: flight && "Arrived",
          leg_estimated: flight && phase === "airborne" && "New estimate",
          aircraft_delayed:
            flight &&
            (leg.frozen || phase !== "planned") &&
            !leg.departed &&
            !leg.arrived &&
            "Never left",
          flight_recorded: flight && "Flown otherwise",
          aircraft_diverted: !flight && "Move its end",
        }}
      />
      <Facts
        of={{
          Status: flight ? statusOf(leg, now.value) : "Diverted to a call planned elsewhere",
          Aircraft: <Pick kind="aircraft" id={aircraft} date={date} />,
          Takeoff: end(from, "takeoff"),
          Landing: end(to, "landing"),
          "Fuel stop": leg.fuel_stop && `It lands at ${to} only to refuel`,
          Id: id,
          Lasts: duration(minutesBetween(takeoff, landing)),
          "On board": (
            <span class="row wrap">
              {patients.map((patient) => (
                <Pick key={patient} kind="request" id={patient} date={date} />
              ))}
              {!patients.length && "Nobody"}
            </span>
          ),
        }}
      />
    </>
  );
}
