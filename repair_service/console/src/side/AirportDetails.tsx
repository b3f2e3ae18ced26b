import { allLegs, isClosed, legsOf, whereabouts } from "../model/legs";
import { inZone, now } from "../state/clock";
import { places } from "../state/places";
import { Facts } from "../ui/Facts";
import { Pick } from "../ui/Pick";
import { localTime, Time } from "../ui/Time";
import { Actions } from "./Actions";
import { LegList } from "./LegList";
import type { Subject } from "./subject";

export function AirportDetails({ id, day, plan }: Subject) {
  const airport = places.value.get(id);
  const closures = (day.day.closures ?? []).filter((closure) => closure.airport === id);
  const closed = isClosed(day.day, id, now.value);
  const parked = day.day.aircraft.filter((aircraft) => {
    const where = whereabouts(aircraft, legsOf(plan, aircraft.id), now.value);
    return "airport" in where && where.airport === id;
  });
  const legs = allLegs(plan).filter((leg) => [leg.from, leg.to].includes(id));
  return (
    <>
      <p class="lead">{airport?.name || id}</p>
      <Actions
        about={{ airport: id, airports: [id, ""], request: { origin: id } }}
        offer={{
          airport_reopened: closed && "Reopen",
          weather_delay: "Close for weather",
          option_chosen: "Emergent call from here",
        }}
      />
      <Facts
        of={{
          Town: airport?.town,
          Zone: airport?.timezone,
          "Local time": localTime(inZone(now.value), id),
          Closed:
            closures.length > 0 &&
            closures.map(({ from, until }) => (
              <p key={from + until}>
                <Time of={from} at={id} /> – <Time of={until} at={id} />
              </p>
            )),
          "On the ground": parked.length > 0 && (
            <span class="row wrap">
              {parked.map((aircraft) => (
                <Pick key={aircraft.id} kind="aircraft" id={aircraft.id} />
              ))}
            </span>
          ),
        }}
      />
      <LegList legs={legs} />
    </>
  );
}
