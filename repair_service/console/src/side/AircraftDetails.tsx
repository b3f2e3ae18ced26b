import type { Aircraft } from "../api/types";
import { keyOf } from "../model/days";
import { allLegs, loadOf, phaseOf, statusOf } from "../model/legs";
import {
  airframesOf,
  isInOutage,
  isOut,
  knownOutages,
  type Shift,
  shiftsOf,
  whereabouts,
} from "../model/shifts";
import { duration, instant, minutesBetween } from "../model/time";
import { amount, count, spoken } from "../model/words";
import { Troubles } from "../requests/Troubles";
import { CrewLink } from "../shell/CrewLink";
import { board } from "../state/board";
import { inZone, now } from "../state/clock";
import { townOf } from "../state/places";
import { LastTold } from "../telling/LastTold";
import { Facts } from "../ui/Facts";
import { chanceFact } from "../ui/Fragile";
import { Phone } from "../ui/Phone";
import { Pick } from "../ui/Pick";
import { Time } from "../ui/Time";
import { inUse } from "../weather/reports";
import { Actions } from "./Actions";
import { LegList } from "./LegList";
import type { Subject } from "./subject";

/** One shift, with the other crews of its airframe. */
export function AircraftDetails({ id, day }: Subject) {
  const shift = shiftsOf(day).find((each) => each.id === id);
  if (!shift) return <p class="muted">The day has no such aircraft now.</p>;
  const { aircraft, airframe } = shift;
  const shifts = airframesOf(board.value).get(airframe) ?? [shift];
  const others = shifts.filter((other) => keyOf(other) !== keyOf(shift));
  const legs = allLegs(day.plan).filter((leg) => leg.aircraft === id);
  const flyingMin = legs
    .filter(({ kind }) => kind === "flight")
    .reduce((sum, leg) => sum + minutesBetween(leg.takeoff, leg.landing), 0);
  const outages = knownOutages([shift]).filter(({ until }) => instant(until) > now.value);
  const where = whereabouts(shifts, now.value);
  const [out, locked, held] = [isOut(shift), day.locked.includes(id), day.delayed[id]];
  return (
    <>
      <p class="lead">
        {"airport" in where
          ? `${where.assumed ? "Assumed on" : "On"} the ground at ${where.airport} ${townOf(where.airport)}`
          : `${statusOf(where.leg, now.value)}, bound for ${where.leg.to} ${townOf(where.leg.to)} · ${loadOf(where.leg)}`}
      </p>
      <Troubles days={[day]} only={{ kind: "aircraft", id }} />
      <Actions
        date={day.date}
        about={{ aircraft: id }}
        offer={{
          aircraft_delayed: !out && "Delay",
          aircraft_diverted: !out && "Divert",
          aircraft_unavailable: !out && "Out of service or break",
          aircraft_available: (out || isInOutage(shift, now.value)) && "Back in service",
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
          Duty: <Duty of={shift} />,
          Outlook: legs.some((leg) => phaseOf(leg, now.value) !== "flown") && chanceFact(shift),
          Outages:
            outages.length > 0 &&
            outages.map(({ from, until }) => (
              <p key={from}>
                <Time of={from} /> – <Time of={until} />
              </p>
            )),
          Airframe: airframe !== id && airframe,
          Crew: aircraft.crew,
          Phone: aircraft.phone && <Phone phone={aircraft.phone} />,
          "Last told": <LastTold day={day} kind="aircraft" id={id} />,
          "Starts at": aircraft.start_airport,
          "May end away": aircraft.may_end_away && "For an urgent patient",
          "Other shifts":
            others.length > 0 &&
            others.map((other) => (
              <p key={keyOf(other)}>
                <Pick kind="aircraft" id={other.id} date={other.date} /> <Duty of={other} />
              </p>
            )),
          Cabin: `${spoken(aircraft.level_of_care)} care, ${count(aircraft.stretchers, "stretcher")}`,
          Seats: aircraft.seats != null && `${aircraft.seats} with no stretcher in use`,
          Payload: aircraft.payload_kg != null && `${amount(aircraft.payload_kg)} kg`,
          Flying:
            aircraft.max_flight_min != null &&
            `${duration(flyingMin)} of at most ${duration(aircraft.max_flight_min)}`,
          Airspeed: `${amount(aircraft.airspeed_kt)} kt`,
          Cruise: !!day.day.winds?.length && `${amount(aircraft.cruise_ft ?? 0)} ft`,
          Range: aircraft.max_leg_nm != null && `${amount(aircraft.max_leg_nm)} nm`,
          "Needs runway": runwayNeeded(aircraft),
          Minima: inUse.value && minimaOf(aircraft),
          "Cannot land at": aircraft.barred_airports?.join(", "),
        }}
      />
      <CrewLink key={id} aircraft={id} />
      <LegList legs={legs} />
    </>
  );
}

function runwayNeeded({ min_runway_ft, surfaces }: Aircraft): string {
  const needs = [min_runway_ft && `${amount(min_runway_ft)} ft`, surfaces?.join(" or ")];
  return needs.filter(Boolean).join(", ");
}

function minimaOf({ min_ceiling_ft = 0, min_visibility_sm, max_crosswind_kt }: Aircraft): string {
  const crosswind = max_crosswind_kt == null ? "" : `, crosswind to ${amount(max_crosswind_kt)} kt`;
  return `${amount(min_ceiling_ft)} ft, ${min_visibility_sm} SM${crosswind}`;
}

function Duty({ of: { start, end, aircraft } }: { of: Shift }) {
  return (
    <>
      <Time of={inZone(start)} at={aircraft.base} /> – <Time of={inZone(end)} at={aircraft.base} />
    </>
  );
}
