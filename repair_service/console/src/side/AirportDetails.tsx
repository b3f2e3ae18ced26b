import { plansOf } from "../model/days";
import { allLegs, isClosed } from "../model/legs";
import { airframesOf, currentShift, whereabouts } from "../model/shifts";
import { duration } from "../model/time";
import { board, mainDay } from "../state/board";
import { inZone, now } from "../state/clock";
import { places } from "../state/places";
import { Facts } from "../ui/Facts";
import { Pick } from "../ui/Pick";
import { localTime, Time } from "../ui/Time";
import { Actions } from "./Actions";
import { LegList } from "./LegList";

export function AirportDetails({ id }: { id: string }) {
  const airport = places.value.get(id);
  const days = board.value;
  const own = days.flatMap(({ day }) => day.closures ?? []).filter((each) => each.airport === id);
  // A closure through midnight is in both days.
  const closures = [...new Map(own.map((each) => [each.from + each.until, each])).values()];
  const turnaround = mainDay.value?.day.airports?.find(({ code }) => code === id)?.turnaround_min;
  const closed = days.some(({ day }) => isClosed(day, id, now.value));
  const parked = [...airframesOf(days).values()].flatMap((shifts) => {
    const where = whereabouts(shifts, now.value);
    const here = "airport" in where && where.airport === id;
    return here ? { ...currentShift(shifts, now.value), assumed: where.assumed } : [];
  });
  const legs = allLegs(...plansOf(days)).filter((leg) => [leg.from, leg.to].includes(id));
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
          Turnaround: turnaround != null && duration(turnaround),
          Closed:
            closures.length > 0 &&
            closures.map(({ from, until }) => (
              <p key={from + until}>
                <Time of={from} at={id} /> – <Time of={until} at={id} />
              </p>
            )),
          "On the ground": parked.length > 0 && (
            <span class="row wrap">
              {parked.map(({ airframe, id, date, assumed }) => (
                <span key={airframe}>
                  <Pick kind="aircraft" id={id} date={date} /> {assumed && <small>assumed</small>}
                </span>
              ))}
            </span>
          ),
        }}
      />
      <LegList legs={legs} />
    </>
  );
}
