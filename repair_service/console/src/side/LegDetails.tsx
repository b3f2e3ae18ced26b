import { legNamed, phaseOf } from "../model/legs";
import { duration, minutesBetween } from "../model/time";
import { spoken } from "../model/words";
import { now } from "../state/clock";
import { townOf } from "../state/places";
import { Facts } from "../ui/Facts";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import { Actions } from "./Actions";
import type { Subject } from "./subject";

export function LegDetails({ id, day: { date, plan } }: Subject) {
  const leg = legNamed(plan, id);
  if (!leg) return <p class="muted">The plan has no such leg now.</p>;
  const { aircraft, from, to, takeoff, landing, patients } = leg;
  const [phase, flight] = [phaseOf(leg, now.value), leg.kind === "flight"];
  const end = (airport: string, moment: string, reported: boolean) => (
    <>
      <Pick kind="airport" id={airport} /> <Time of={moment} at={airport} />{" "}
      {reported && <Tag tone="good">Reported</Tag>}
    </>
  );
  return (
    <>
      <p class="lead">
        {townOf(from) || from} → {townOf(to) || to}
      </p>
      <Actions
        date={date}
        about={{ ...leg, leg: id, airport: to }}
        offer={{
          leg_departed: flight && "Departed",
          leg_arrived: flight && "Arrived",
          aircraft_delayed:
            flight && phase !== "planned" && !leg.departed && !leg.arrived && "Never left",
          flight_recorded: flight && "Flown otherwise",
          aircraft_diverted: !flight && "Move its end",
        }}
      />
      <Facts
        of={{
          Status: flight ? spoken(phase) : "Diverted to a call planned elsewhere",
          Aircraft: <Pick kind="aircraft" id={aircraft} date={date} />,
          Takeoff: end(from, takeoff, leg.departed),
          Landing: end(to, landing, leg.arrived),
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
