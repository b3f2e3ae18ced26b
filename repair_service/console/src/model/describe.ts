/** An event in one line. */

import type { DayEvent, LogEntry, Plan } from "../api/types";
import { fewAircraft } from "./closures";
import { legNamed } from "./legs";
import { isCarrying } from "./rides";
import { dayAndMonth, timeOfDay } from "./time";
import { alertName, inWords, percent, runwayWords, spoken, windsWords, windWords } from "./words";

/** A time that is not on `date` has its day beside it. */
export function describe(
  event: DayEvent,
  day: { plan: Plan; log: LogEntry[] },
  date: string,
): string {
  const flight = (id: string) => {
    const leg = legNamed(day.plan, id);
    return leg ? `${leg.aircraft}, ${leg.from} to ${leg.to},` : `Leg ${id}`;
  };
  const time = (moment: string) => timeOfDay(moment, date);
  switch (event.type) {
    case "request_added":
    case "option_chosen": {
      const { id, origin, destination, priority } = event.request;
      const kind = { emergent: "Emergent call", urgent: "Urgent request", non_urgent: "Request" };
      const given = event.type === "option_chosen" ? `, given to ${event.aircraft}` : "";
      return `${kind[priority ?? "non_urgent"]} ${id}, ${origin} to ${destination}${given}`;
    }
    case "request_cancelled":
      return `${event.request} ${isCarrying(event) ? "carried over" : "cancelled"}`;
    case "request_changed":
      return `${event.request} changed: ${listed(event.changes, date)}`;
    case "patient_set_down":
      return `${event.request} set down`;
    case "weather_delay":
    case "weather_risk": {
      const state = "probability" in event ? `may close (${percent(event.probability)})` : "closed";
      const to = event.aircraft ? ` to ${fewAircraft(event.aircraft, 4)}` : "";
      const from = event.from ? ` from ${time(event.from)}` : "";
      const by = event.source ? ` (${event.source.toUpperCase()})` : "";
      return `${event.airports.join(", ")} ${state}${to}${from} until ${time(event.until)}${by}`;
    }
    case "airport_reopened":
      return event.source
        ? `${event.airport}: the earlier ${event.source.toUpperCase()} no longer holds`
        : `${event.airport} reopened`;
    case "airport_changed":
      return `${event.airport} changed: ${listed(event.changes, date)}`;
    case "wind_changed":
      return event.winds?.length
        ? `Winds aloft, ${windsWords(event.winds)}`
        : `Wind ${windWords(event.wind).toLowerCase()}`;
    case "aircraft_diverted":
      return `${event.aircraft} diverted until ${time(event.until)}`;
    case "aircraft_delayed":
      return `${event.aircraft} delayed until ${time(event.until)}`;
    case "aircraft_unavailable":
      return event.from && event.until
        ? `${event.aircraft} out from ${time(event.from)} until ${time(event.until)}`
        : `${event.aircraft} out of service`;
    case "aircraft_available":
      return `${event.aircraft} back in service${event.airport ? ` at ${event.airport}` : ""}`;
    case "aircraft_added":
      return `${event.aircraft.id} added at ${event.aircraft.base}`;
    case "aircraft_changed":
      return `${event.aircraft} changed: ${listed(event.changes, date)}`;
    case "leg_departed":
      return `${flight(event.leg)} departed`;
    case "leg_arrived":
      return `${flight(event.leg)} arrived${event.airport ? ` at ${event.airport}` : ""}`;
    case "leg_estimated":
      return `${flight(event.leg)} now expects to land at ${time(event.landing)}`;
    case "airport_added":
      return `Airstrip ${event.airport.code} added`;
    case "told":
      return `${audienceOf(event)} told of version ${event.version}`;
    case "alarm_acknowledged":
      return `Alarm acknowledged${alarmOf(event.alarm, day.plan)}`;
    case "flight_recorded":
      return `${event.aircraft} flew ${event.from} to ${event.to} at ${time(event.takeoff)}`;
    case "request_pinned":
      return `${event.request} pinned to ${event.aircraft}`;
    case "request_unpinned":
      return `${event.request} unpinned`;
    case "request_barred":
      return `${event.request} barred from ${event.aircraft}`;
    case "request_unbarred":
      return `${event.request} allowed on ${event.aircraft}`;
    case "requests_kept_apart":
      return `${event.requests.join(" and ")} kept apart`;
    case "requests_allowed_together":
      return `${event.requests.join(" and ")} may fly together`;
    case "aircraft_locked":
      return `Route of ${event.aircraft} locked`;
    case "aircraft_unlocked":
      return `Route of ${event.aircraft} unlocked`;
    case "rules_changed":
      return `Rules changed: ${listed(event.changes, date)}`;
    case "request_carried_over":
      return `${event.request} carried over to ${dayAndMonth(event.to)}`;
    case "airframe_taken_over":
      return `${event.airframe} taken over by the next day's crew`;
    case "previous_day_changed":
      return `From the day before: ${leftBehind(event, time).join("; ") || "nothing holds this day back"}`;
    case "event_retracted": {
      const undone = day.log.find((entry) => entry.id === event.event);
      return `Undo: ${undone ? describe(undone, day, date) : "an earlier event"}`;
    }
  }
}

function audienceOf({ request, aircraft }: Extract<DayEvent, { type: "told" }>): string {
  return request ? `Hospitals of ${request}` : aircraft ? `Crew of ${aircraft}` : "Everyone";
}

/** Nothing, once the trouble is over: only the plans of its time say what a key stood for. */
function alarmOf(key: string, { alarms }: Plan): string {
  const alarm = alarms.find((each) => each.key === key);
  return alarm ? `: ${alarm.request ?? alarm.aircraft ?? "plan"} ${alertName(alarm.kind)}` : "";
}

function leftBehind(
  { airframes = [], crews = [] }: Extract<DayEvent, { type: "previous_day_changed" }>,
  time: (moment: string) => string,
): string[] {
  const states = airframes.map(({ airframe, airport, free, serviceable = true, outages = [] }) => {
    const facts = [
      !serviceable && "out of service",
      airport && `at ${airport.code}`,
      free && `free from ${time(free)}`,
      ...outages.map(({ from, until }) => `out from ${time(from)} until ${time(until)}`),
    ];
    return `${airframe} is ${facts.filter(Boolean).join(", ") || "ready"}`;
  });
  return [...states, ...crews.map(({ crew, rested }) => `${crew} rests until ${time(rested)}`)];
}

/** The fields whose values are API names, and not what somebody typed. */
const CHOICES = new Set(["priority", "departures"]);

function listed(changes: object, date: string): string {
  const words = (value: unknown): string => {
    if (value === null || value === "") return "none";
    if (Array.isArray(value)) return value.join(" ") || "none";
    if (typeof value === "object") return `(${listed(value, date)})`;
    if (typeof value === "boolean") return value ? "yes" : "no";
    return timeOfDay(String(value), date);
  };
  return Object.entries(changes)
    .map(([name, value]) => {
      if (name === "runways") return `runways ${value.map(runwayWords).join(" and ") || "unknown"}`;
      const [, label = name, unit] = name.match(/^(.+)(?<!_per)_(min|kg|kt|nm|ft|sm)$/) ?? [];
      const said = CHOICES.has(name) ? inWords(words(value)) : words(value);
      return `${spoken(label).toLowerCase()} ${said}${unit && value !== null ? ` ${unit}` : ""}`;
    })
    .join(", ");
}
