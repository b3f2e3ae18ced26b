import { extentOf, isInForce, type Restriction, restrictionsOf, termsOf } from "../model/closures";
import { plansOf } from "../model/days";
import { allLegs } from "../model/legs";
import { airframesOf, currentShift, whereabouts } from "../model/shifts";
import { duration } from "../model/time";
import { money, runwayWords } from "../model/words";
import { board, mainDay } from "../state/board";
import { inZone, now } from "../state/clock";
import { places } from "../state/places";
import { Facts } from "../ui/Facts";
import { Pick } from "../ui/Pick";
import { localTime, Time } from "../ui/Time";
import { AirportWeather } from "../weather/AirportWeather";
import { Actions } from "./Actions";
import { LegList } from "./LegList";

export function AirportDetails({ id }: { id: string }) {
  const airport = places.value.get(id);
  const days = board.value;
  const own = restrictionsOf(days).filter((each) => each.airport === id);
  const { risks, closures } = Object.groupBy(own, (each) =>
    extentOf(each) === "risk" ? "risks" : "closures",
  );
  const listed = [mainDay.value ?? [], days].flat().flatMap(({ day }) => day.airports ?? []);
  const { turnaround_min, runways, fuel, landing_cost } = listed.find((a) => a.code === id) ?? {};
  const fleet = days.flatMap(({ day }) => day.aircraft);
  const runwaysMatter = fleet.some((each) => each.min_runway_ft || each.surfaces);
  const fuelMatters = fleet.some((each) => each.max_leg_nm);
  const parked = [...airframesOf(days).values()].flatMap((shifts) => {
    const where = whereabouts(shifts, now.value);
    const here = "airport" in where && where.airport === id;
    return here ? { ...currentShift(shifts, now.value), assumed: where.assumed } : [];
  });
  const legs = allLegs(...plansOf(days)).filter((leg) => [leg.from, leg.to].includes(id));
  return (
    <>
      <p class="lead">{airport?.name || id}</p>
      <AirportWeather code={id} />
      <Actions
        about={{ airport: id, airports: [id, ""], request: { origin: id } }}
        offer={{
          airport_reopened: own.some((each) => isInForce(each, now.value)) && "Reopen",
          weather_delay: "Close for weather",
          weather_risk: "May close",
          airport_changed: "Change",
          option_chosen: "Emergent call from here",
        }}
      />
      <Facts
        of={{
          Closed: closures && <Periods of={closures} />,
          "May close": risks && <Periods of={risks} />,
          Runways: runways?.map(runwayWords).join("\n") || (runwaysMatter && "Not known"),
          Fuel: fuel ? "Available for fuel stops" : fuelMatters && "Not a fuel stop",
          "Landing fee": !!landing_cost && money(landing_cost, mainDay.value?.day.currency),
          Town: airport?.town,
          Zone: airport?.timezone,
          "Local time": localTime(inZone(now.value), id),
          Turnaround: turnaround_min != null && duration(turnaround_min),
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

function Periods({ of: restrictions }: { of: Restriction[] }) {
  return restrictions.map((each) => (
    <p key={each.from + each.until + termsOf(each)}>
      <Time of={each.from} at={each.airport} /> – <Time of={each.until} at={each.airport} />{" "}
      {termsOf(each)}
    </p>
  ));
}
