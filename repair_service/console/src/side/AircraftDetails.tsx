import { allLegs, dutyOf, loadOf, whereabouts } from "../model/legs";
import { instant } from "../model/time";
import { amount, count, spoken } from "../model/words";
import { inZone, now } from "../state/clock";
import { townOf } from "../state/places";
import { Facts } from "../ui/Facts";
import { Time } from "../ui/Time";
import { Actions } from "./Actions";
import { LegList } from "./LegList";
import type { Subject } from "./subject";

export function AircraftDetails({ id, day, plan }: Subject) {
  const aircraft = day.day.aircraft.find((each) => each.id === id);
  if (!aircraft) return <p class="muted">The day has no such aircraft now.</p>;
  const legs = allLegs(plan).filter((leg) => leg.aircraft === id);
  const [where, duty] = [whereabouts(aircraft, legs, now.value), dutyOf(aircraft, legs, day.day)];
  const [out, locked, held] = [
    day.unavailable.includes(id),
    day.locked.includes(id),
    day.delayed[id],
  ];
  return (
    <>
      <p class="lead">
        {"airport" in where
          ? `On the ground at ${where.airport} ${townOf(where.airport)}`
          : `Bound for ${where.leg.to} ${townOf(where.leg.to)} · ${loadOf(where.leg)}`}
      </p>
      <Actions
        about={{ aircraft: id }}
        offer={{
          aircraft_delayed: !out && "Delay",
          aircraft_diverted: !out && "Divert",
          aircraft_unavailable: !out && "Out of service",
          aircraft_available: out && "Back in service",
          aircraft_locked: !out && !locked && "Lock route",
          aircraft_unlocked: locked && "Unlock route",
          aircraft_changed: "Change",
          flight_recorded: "Record a flight",
        }}
      />
      <Facts
        of={{
          State: out ? "Out of service" : locked && "Route locked",
          "Delayed until": held && instant(held) > now.value && <Time of={held} />,
          Base: `${aircraft.base} ${townOf(aircraft.base)}`,
          Duty: (
            <>
              <Time of={inZone(duty.start)} at={aircraft.base} /> –{" "}
              <Time of={inZone(duty.end)} at={aircraft.base} />
            </>
          ),
          Cabin: `${spoken(aircraft.level_of_care)} care, ${count(aircraft.stretchers, "stretcher")}`,
          Airspeed: `${amount(aircraft.airspeed_kt)} kt`,
          "Cannot land at": aircraft.barred_airports?.join(", "),
        }}
      />
      <LegList legs={legs} />
    </>
  );
}
