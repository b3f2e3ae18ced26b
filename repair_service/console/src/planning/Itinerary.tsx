import type { Leg, Request, Schemas } from "../api/types";
import type { Live } from "../model/days";
import { loadOf } from "../model/legs";
import { shiftsOf } from "../model/shifts";
import { duration, longDate, minutesBetween } from "../model/time";
import { needsOf, spoken } from "../model/words";
import { inZone, zoneName } from "../state/clock";
import { townOf } from "../state/places";
import { Time } from "../ui/Time";

/** One crew's page. */
export function Itinerary({
  route: { aircraft: id, legs },
  day,
}: {
  route: Schemas["Route"];
  day: Live;
}) {
  const duty = shiftsOf(day).find((shift) => shift.id === id);
  const patients = day.day.requests.filter((request) =>
    legs.some((leg) => leg.patients.includes(request.id)),
  );
  const only = (leg: Leg, other?: Leg) =>
    leg.patients.filter((each) => !other?.patients.includes(each)).join(", ");
  return (
    <article class="itinerary">
      <h3>
        {[...new Set([id, duty?.airframe ?? id])].join(" on ")} · {longDate(day.day.date)}
      </h3>
      <p class="muted">
        {duty && (
          <>
            Duty <Time of={inZone(duty.start)} /> – <Time of={inZone(duty.end)} />.{" "}
          </>
        )}
        Times in {zoneName} ({day.day.timezone}). Plan version {day.plan.version}.
      </p>
      <table>
        <thead>
          <tr>
            {["From", "Takeoff", "To", "Landing", "Flight", "Pick up", "On board", "Drop off"].map(
              (name) => (
                <th key={name}>{name}</th>
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {legs.map((leg, place) => (
            <tr key={leg.id}>
              <td>
                <b>{leg.from}</b> {townOf(leg.from)}
              </td>
              <td>
                <Time of={leg.takeoff} at={leg.from} />
              </td>
              <td>
                <b>{leg.to}</b> {townOf(leg.to)}
              </td>
              <td>
                <Time of={leg.landing} at={leg.to} />
              </td>
              <td>{duration(minutesBetween(leg.takeoff, leg.landing))}</td>
              <td>{only(leg, legs[place - 1])}</td>
              <td>{loadOf(leg)}</td>
              <td>{only(leg, legs[place + 1])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <ul>
        {patients.map((request) => (
          <li key={request.id}>
            <b>{request.id}</b> {spoken(request.priority ?? "")}, {request.level_of_care} care,{" "}
            {needsOf(request)}. {remarksOn(request)}
          </li>
        ))}
      </ul>
    </article>
  );
}

function remarksOn({ pickup_ground_min, dropoff_ground_min, return_of, note }: Request): string {
  return [
    pickup_ground_min && `Allow ${duration(pickup_ground_min)} at the pickup.`,
    dropoff_ground_min && `Allow ${duration(dropoff_ground_min)} at the dropoff.`,
    return_of && `Return trip of ${return_of}.`,
    note,
  ]
    .filter(Boolean)
    .join(" ");
}
