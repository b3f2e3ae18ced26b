import type { Leg, Plan, Request, Schemas } from "../api/types";
import type { Live } from "../model/days";
import { type End, loadOf, sourceOf } from "../model/legs";
import { shiftsOf } from "../model/shifts";
import { duration, longDate, minutesBetween } from "../model/time";
import { count, needsOf, spoken } from "../model/words";
import { inZone, now, zoneName } from "../state/clock";
import { townOf } from "../state/places";
import { Phone } from "../ui/Phone";
import { Time } from "../ui/Time";
import "./itinerary.css";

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
        Times in {zoneName} ({day.day.timezone}). Plan version {day.plan.version}, as of{" "}
        <Time of={day.plan.as_of} />.
      </p>
      <News aircraft={id} plan={day.plan} />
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
                <Source leg={leg} end="takeoff" />
              </td>
              <td>
                <b>{leg.to}</b> {townOf(leg.to)}
                {leg.fuel_stop && <small>fuel stop</small>}
              </td>
              <td>
                <Time of={leg.landing} at={leg.to} />
                <Source leg={leg} end="landing" />
              </td>
              <td>{duration(minutesBetween(leg.takeoff, leg.landing))}</td>
              <td data-label="Pick up">{only(leg, legs[place - 1])}</td>
              <td data-label="On board">{loadOf(leg)}</td>
              <td data-label="Drop off">{only(leg, legs[place + 1])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <ul>
        {patients.map((request) => (
          <li key={request.id}>
            <b>{request.id}</b> {spoken(request.priority ?? "")}, {request.level_of_care} care,{" "}
            {needsOf(request)}. {remarksOn(request)}
            {request.sending && (
              <p>
                From <Phone {...request.sending} />
              </p>
            )}
            {request.receiving && (
              <p>
                To <Phone {...request.receiving} />
              </p>
            )}
          </li>
        ))}
      </ul>
    </article>
  );
}

function Source({ leg, end }: { leg: Leg; end: End }) {
  const source = sourceOf(leg, end, now.value);
  return source === "planned" ? null : <small>{source}</small>;
}

/** What the crew has yet to be told, or else what the last repair did to it, and its alerts. */
function News({ aircraft, plan }: { aircraft: string; plan: Plan }) {
  const untold = plan.to_tell.find((entry) => entry.aircraft === aircraft);
  const { since, legs_added = [], legs_dropped = [], legs_shifted = [] } = plan.changes ?? {};
  const changes = Object.entries({
    added: legs_added,
    dropped: legs_dropped,
    retimed: legs_shifted,
  })
    .map(([how, legs]) => ({ how, size: legs.filter((leg) => leg.aircraft === aircraft).length }))
    .filter(({ size }) => size)
    .map(({ how, size }) => `${count(size, "leg")} ${how}`);
  return (
    <>
      {untold && (
        <p class="news">
          <b>Changed.</b> Now: {untold.now}. Was: {untold.was}.
        </p>
      )}
      {!untold && changes.length > 0 && (
        <p class="news">
          <b>Changed</b> since version {since}: {changes.join(", ")}.
        </p>
      )}
      {plan.alerts
        .filter((alert) => alert.aircraft === aircraft)
        .map(({ message }) => (
          <p key={message} class="news">
            <b>Alert.</b> {message}
          </p>
        ))}
    </>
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
