/** A form for every event that a person sends. The type check fails if a new one has none. */

import type { Day, EventType, LogEntry } from "../api/types";
import { type Live, requestsOf } from "../model/days";
import { type End, legNamed } from "../model/legs";
import { isCarrying } from "../model/rides";
import { days } from "../state/live";
import { places } from "../state/places";
import { type Field, field, under } from "./fields";
import {
  AIRCRAFT,
  AIRPORT,
  AIRSTRIP,
  CHANCE,
  ends,
  freshId,
  NEW_AIRPORT,
  NEW_REQUEST,
  newAircraft,
  ONLY_TO,
  REQUEST,
  RULES,
  TYPED_WINDS,
  WIND,
  without,
} from "./parts";

/** The service sends these itself, as it links one day to the next. */
const LINKS = ["previous_day_changed", "airframe_taken_over", "request_carried_over"] as const;
/** Each has a button beside the line or the alarm that it concerns, and needs no typing. */
type OneClick = "told" | "alarm_acknowledged";
export type ReportType = Exclude<EventType, (typeof LINKS)[number] | OneClick> | "winds_aloft";

export function mayBeUndone(entry: LogEntry): boolean {
  const ofTheService = isCarrying(entry) || LINKS.some((link) => link === entry.type);
  return !entry.retracted_by && entry.type !== "event_retracted" && !ofTheService;
}

interface Form {
  title: string;
  /** The type of its event, if that has another form too. */
  sends?: EventType;
  /** What the event does, where the title leaves a doubt. */
  hint?: string;
  fields: Field[];
  /** It is seldom filled in, and in no hurry, so each field says what it means. */
  explained?: boolean;
  /** Values to start from, which are sent. */
  suggested?: (day: Live) => object;
  /** What holds now for the request, aircraft, leg or airport that is chosen. Only differences are sent. */
  standing?: (day: Live, subject: string) => object;
}

const required = true;
const request = field("request", "Request", "request", { required });
const aircraft = field("aircraft", "Aircraft", "aircraft", { required });
const leg = (reports: End) => field("leg", "Leg", "leg", { required, reports });
const until = field("until", "Until", "time", { ...ends("from"), required });
const airport = field("airport", "Airport", "airport", { required });
const closing = [
  field("airports", "Airports", "airports", { required }),
  field("from", "From", "time", { placeholder: "Now" }),
  until,
];
const pair = field("requests", "Two requests", "requests", { required });
const newRequest = (prefix: string) => ({
  ...NEW_REQUEST,
  id: freshId(prefix, Object.values(days.value).flatMap(requestsOf)),
});

function airportOf({ airports = [] }: Day, typed: string) {
  const upper = typed.trim().toUpperCase();
  return airports.find(({ code }) => {
    const place = places.value.get(code);
    return [code.toUpperCase(), place?.iata || undefined].includes(upper);
  });
}

const ASKED_FIRST = ["origin", "destination", "level_of_care", "id", "note"];

export const FORMS: Record<ReportType, Form> = {
  option_chosen: {
    title: "Emergent call",
    fields: under(
      "request",
      without(REQUEST, "priority", "solitary", "max_legs", "return_of").map((each) => ({
        ...each,
        rare: !ASKED_FIRST.includes(each.path),
      })),
    ),
    suggested: () => ({ request: { ...newRequest("E"), level_of_care: "critical" } }),
  },
  request_added: {
    title: "New request",
    fields: under("request", REQUEST),
    suggested: () => ({ request: newRequest("N") }),
  },
  request_changed: {
    title: "Change a request",
    fields: [request, ...under("changes", without(REQUEST, "id"))],
    standing: ({ day }, id) => ({ changes: day.requests.find((each) => each.id === id) }),
  },
  request_cancelled: { title: "Cancel a request", fields: [request] },
  patient_set_down: {
    title: "Set a patient down",
    hint: "The patient gets off where the aircraft is, or next lands, and waits as urgent work.",
    fields: [request],
  },
  weather_delay: {
    title: "Close airports for weather",
    fields: [...closing, ONLY_TO],
  },
  weather_risk: {
    title: "Warn that airports may close",
    hint: "It forbids no flight. Each takeoff and landing in that time gets an alert.",
    fields: [...closing, CHANCE, ONLY_TO],
  },
  airport_reopened: { title: "Reopen an airport", fields: [airport] },
  airport_changed: {
    title: "Change an airport's runways or fuel",
    explained: true,
    fields: [airport, ...under("changes", without(AIRPORT, "code", "lat", "lon"))],
    standing: ({ day }, code) => ({ changes: airportOf(day, code) ?? NEW_AIRPORT }),
  },
  airport_added: {
    title: "Add an airstrip",
    hint: "Give its position in degrees, or in degrees and minutes as a pilot reads them out.",
    fields: under("airport", AIRSTRIP),
  },
  wind_changed: {
    title: "Change the wind",
    hint: "One wind for every place and altitude. It replaces any winds aloft.",
    explained: true,
    fields: under("wind", WIND),
    suggested: (d) => d.day,
  },
  winds_aloft: {
    title: "Type winds aloft",
    sends: "wind_changed",
    hint:
      "They replace all earlier wind. Give an airport or a position, an altitude, and degrees " +
      "true over knots. A leg flies in the wind between them, at its aircraft's cruise altitude.",
    fields: [TYPED_WINDS],
  },
  aircraft_delayed: {
    title: "Delay an aircraft",
    fields: [
      aircraft,
      { ...until, label: "No takeoff before" },
      field("leg", "Leg that never left", "leg", { reports: "takeoff" }),
    ],
  },
  aircraft_diverted: {
    title: "Divert an aircraft",
    hint: "It is taken for a call planned elsewhere. It finishes its leg and sets its patients down.",
    fields: [
      aircraft,
      until,
      field("airport", "Comes free at", "airport", { placeholder: "Its base" }),
      field("set_down", "Even set down a critical or emergent patient", "flag"),
    ],
  },
  aircraft_unavailable: {
    title: "Aircraft out of service, or a break",
    hint:
      "With no times, it finishes its leg, sets its patients down, and flies no more until it is " +
      "reported back, in later shifts too. With both, it spends that time empty at its base.",
    fields: [aircraft, field("from", "Known outage from", "time"), { ...until, required: false }],
  },
  aircraft_available: {
    title: "Aircraft back in service",
    fields: [aircraft, field("airport", "Airport", "airport", { placeholder: "Where it was" })],
  },
  aircraft_added: {
    title: "Add an aircraft",
    explained: true,
    fields: under("aircraft", AIRCRAFT),
    suggested: ({ day }) => ({ aircraft: newAircraft(day) }),
  },
  aircraft_changed: {
    title: "Change an aircraft or extend its duty",
    explained: true,
    fields: [
      aircraft,
      ...under("changes", without(AIRCRAFT, "id", "base", "airframe", "start_airport")),
    ],
    standing: ({ day }, id) => ({ changes: day.aircraft.find((each) => each.id === id) }),
  },
  leg_departed: {
    title: "Report a takeoff",
    fields: [leg("takeoff"), field("patients", "On board", "requests")],
    standing: (day, id) => ({ patients: legNamed(day.plan, id)?.patients }),
  },
  leg_arrived: {
    title: "Report a landing",
    fields: [leg("landing"), field("airport", "Landed at", "airport")],
    standing: (day, id) => ({ airport: legNamed(day.plan, id)?.to }),
  },
  leg_estimated: {
    title: "New estimate for a flight in the air",
    fields: [leg("landing"), field("landing", "Expected landing", "time", { ...ends(), required })],
  },
  flight_recorded: {
    title: "Record an unplanned flight",
    fields: [
      aircraft,
      field("from", "From", "airport", { required }),
      field("to", "To", "airport", { required }),
      field("takeoff", "Takeoff", "time", { required, looks: "back" }),
      field("landing", "Landing", "time", { required, looks: "back", after: "takeoff" }),
      field("patients", "On board", "requests"),
      field("leg", "In place of", "leg"),
    ],
  },
  request_pinned: { title: "Pin a request to an aircraft", fields: [request, aircraft] },
  request_unpinned: { title: "Unpin a request", fields: [request] },
  request_barred: { title: "Bar a request from an aircraft", fields: [request, aircraft] },
  request_unbarred: { title: "Lift a bar", fields: [request, aircraft] },
  requests_kept_apart: { title: "Keep two requests apart", fields: [pair] },
  requests_allowed_together: { title: "Let two requests fly together", fields: [pair] },
  aircraft_locked: {
    title: "Lock a route",
    hint: "Its remaining stops and patients stay as they are. Times may still move.",
    fields: [aircraft],
  },
  aircraft_unlocked: { title: "Unlock a route", fields: [aircraft] },
  rules_changed: {
    title: "Change the rules",
    explained: true,
    fields: under("changes", RULES),
    standing: ({ day }) => ({ changes: day.rules }),
  },
  event_retracted: {
    title: "Undo an event",
    hint: "The day goes on as if it had not been sent. Both stay in the history.",
    fields: [field("event", "Event", "event", { required })],
  },
};

export const HAPPENED_AT = field("at", "Happened at", "time", {
  placeholder: "Now",
  looks: "back",
});
