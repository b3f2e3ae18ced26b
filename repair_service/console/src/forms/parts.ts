/** The fields of each part of a day. Events and the planner's draft share them. */

import type { Request, Schemas } from "../api/types";
import { type Field, field, ofPart } from "./fields";

const CARE = ["primary", "advanced", "critical"] satisfies Request["level_of_care"][];
const PRIORITIES = ["non_urgent", "urgent", "emergent"] satisfies Request["priority"][];
const DEPARTURES = ["earliest", "just_in_time"] satisfies Schemas["Rules"]["departures"][];
const required = true;
const rare = true;
const whole = true;

/** A time that lies ahead, and ends the window that the field `after` opens. */
export function ends(after?: string): Partial<Field> {
  return { looks: "ahead", after };
}

export const REQUEST = ofPart("requests", [
  field("origin", "Origin", "airport", { required }),
  field("destination", "Destination", "airport", { required }),
  field("level_of_care", "Level of care", "choice", { choices: CARE }),
  field("priority", "Priority", "choice", { choices: PRIORITIES }),
  field("pickup_after", "Pickup after", "time"),
  field("dropoff_before", "Dropoff before", "time", ends("pickup_after")),
  field("id", "Request id", "text", { required }),
  field("escorts", "Escorts", "number", { required }),
  field("solitary", "Flies alone", "flag"),
  field("infectious", "Infectious", "flag"),
  field("note", "Note", "note"),
  field("sending.name", "Sending hospital", "label", { whole }),
  field("sending.phone", "Sending phone", "phone", { whole }),
  field("receiving.name", "Receiving hospital", "label", { whole }),
  field("receiving.phone", "Receiving phone", "phone", { whole }),
  field("pickup_before", "Pickup before", "time", { ...ends("pickup_after"), rare }),
  field("dropoff_after", "Dropoff after", "time", { after: "pickup_after", rare }),
  field("stretchers", "Stretchers, 0 if seated", "number", { required, rare }),
  field("weight_kg", "Weight with escorts, kg", "number", { rare }),
  field("pickup_ground_min", "Stay at pickup, min", "number", { required, rare }),
  field("dropoff_ground_min", "Stay at dropoff, min", "number", { required, rare }),
  field("max_time_min", "Longest ride, min", "number", { rare }),
  field("max_legs", "Most legs", "number", { rare }),
  field("return_of", "Return trip of", "request", { rare }),
]);

export const NEW_REQUEST = {
  level_of_care: "primary",
  priority: "non_urgent",
  stretchers: 1,
  escorts: 0,
  pickup_ground_min: 0,
  dropoff_ground_min: 0,
} satisfies Partial<Request>;

export const AIRCRAFT = ofPart("aircraft", [
  field("id", "Aircraft id", "text", { required }),
  field("base", "Base", "airport", { required }),
  field("start", "Duty starts", "time", { required, looks: "near" }),
  field("duty_extension_min", "Duty extension, min", "number", { required }),
  field("level_of_care", "Level of care", "choice", { choices: CARE }),
  field("airspeed_kt", "Airspeed, kt", "number", { required }),
  field("stretchers", "Stretchers", "number", { required }),
  field("escort_capacity", "Seats, by stretchers used", "numbers", {
    required,
    placeholder: "2 1",
  }),
  field("fuel_cost_per_hour", "Fuel an hour", "number", { required }),
  field("charter_cost_per_hour", "Charter an hour", "number", { required }),
  field("advanced_charter_cost_per_hour", "Advanced an hour", "number", { required }),
  field("detention_cost_per_hour", "Detention an hour", "number", { required }),
  field("phone", "Crew's phone", "phone"),
  field("airframe", "Airframe", "text", { rare, placeholder: "Its id" }),
  field("crew", "Crew", "text", { rare, placeholder: "Its id" }),
  field("max_duty_min", "Length of shift, min", "number", { rare, placeholder: "The rule's" }),
  field("start_airport", "Starts at", "airport", { rare, placeholder: "Its base" }),
  field("may_end_away", "May end away from base for an urgent patient", "flag", { rare }),
  field("latest_start", "Latest start", "time", { rare, looks: "near", after: "start" }),
  field("callout_min", "Call-out, min", "number", { required, rare }),
  field("max_flight_min", "Most flying, min", "number", { rare }),
  field("seats", "Seats with no stretcher", "number", { rare }),
  field("payload_kg", "Payload, kg", "number", { rare }),
  field("max_leg_nm", "Longest leg, nm", "number", { rare }),
  field("barred_airports", "Cannot land at", "airports", { rare }),
  field("min_runway_ft", "Shortest runway, ft", "feet", { rare, placeholder: "Any" }),
  field("surfaces", "Runway surfaces", "surfaces", { rare, placeholder: "Any" }),
  field("min_ceiling_ft", "Lowest ceiling, ft", "feet", { required, rare }),
  field("min_visibility_sm", "Least visibility, sm", "visibility", { required, rare }),
  field("max_crosswind_kt", "Most crosswind, kt", "number", { rare, placeholder: "No limit" }),
  field("cruise_ft", "Cruise altitude, ft", "altitude", { required, rare }),
  field("cost_per_nm", "Cost a nautical mile", "number", { required, rare }),
  field("landing_cost", "Cost a landing", "number", { required, rare }),
  field("callout_cost", "Call-out fee", "number", { required, rare }),
  field("minimum_cost", "Least cost of its day", "number", { required, rare }),
]);

const FIRST_AIRCRAFT = {
  level_of_care: "primary",
  cruise_ft: 18_000,
  min_ceiling_ft: 400,
  min_visibility_sm: 1,
  cost_per_nm: 0,
  landing_cost: 0,
  callout_cost: 0,
  minimum_cost: 0,
} satisfies Partial<Schemas["Aircraft"]>;

/** A fleet's aircraft are much alike, so a new one starts with the cabin and rates of the last. */
export function newAircraft(day: { aircraft: object[] }): object {
  const own = { id: "", base: "", latest_start: null, max_leg_nm: null, barred_airports: [] };
  const shift = { airframe: null, crew: null, start_airport: null, phone: "" };
  const plain = { may_end_away: false, duty_extension_min: 0, callout_min: 0 };
  return { ...FIRST_AIRCRAFT, ...day.aircraft.at(-1), ...own, ...shift, ...plain };
}

const CURRENCY_NAMES = new Intl.DisplayNames("en", { type: "currency" });

export const ZONE_AND_CURRENCY = ofPart("settings", [
  field("timezone", "Time zone", "text", {
    required,
    suggestions: Intl.supportedValuesOf("timeZone").map((value) => ({ value })),
  }),
  field("currency", "Currency", "text", {
    suggestions: Intl.supportedValuesOf("currency").map((value) => ({
      value,
      label: CURRENCY_NAMES.of(value),
    })),
  }),
]);

export const WIND = ofPart(
  "settings",
  [
    field("from_deg", "Wind from, ° true", "number", { required }),
    field("speed_kt", "Wind speed, kt", "number", { required }),
  ],
  "wind.",
);

export const WIND_SAMPLE = ofPart("winds", [
  field("lat", "Latitude", "latitude", { required }),
  field("lon", "Longitude", "longitude", { required }),
  field("from_deg", "Wind from, ° true", "number", { required }),
  field("speed_kt", "Wind speed, kt", "number", { required }),
  field("altitude_ft", "Altitude, ft", "altitude", { placeholder: "All" }),
]);

export const TYPED_WINDS = field("winds", "Place, altitude and wind, one to a line", "winds", {
  required,
  placeholder: "CYQT FL180 270/45\nCYQT 9000 250/30\n51.4 -90.2 FL180 280/60",
});

export const RULES = ofPart(
  "settings",
  [
    field("max_duty_min", "Longest duty, min", "number", { required }),
    field("min_rest_min", "Least rest, min", "number", { required }),
    field("max_requests_per_aircraft", "Requests an aircraft", "number", { required }),
    field("turnaround_min", "Turnaround, min", "number", { required }),
    field("disinfection_min", "Disinfection, min", "number", { required }),
    field("leg_overhead_min", "Leg overhead, min", "number", { required }),
    field("free_ground_min", "Free ground time, min", "number", { required }),
    field("max_ride_factor", "Ride factor", "number", { required }),
    field("ride_allowance_min", "Ride allowance, min", "number", { required }),
    field("max_patient_legs", "Legs a patient", "number", { required }),
    field("notice_min", "Crew notice, min", "number", { placeholder: "Usual" }),
    field("grace_min", "Routine grace, min", "number", { required }),
    field("departures", "Departures", "choice", { choices: DEPARTURES }),
    field("tell_after_min", "Tell after, min", "number", { required }),
    field("overdue_min", "Overdue after, min", "number", { required }),
    field("untold_alarm_min", "Untold alarm, min", "number", { placeholder: "Never" }),
    field("retime_cost_per_hour", "Later than told, an hour", "number", { required, rare }),
    field("change_cost", "Cost of a change", "number", { required, rare }),
    field("bump_cost", "Cost of a bump", "number", { required, rare }),
    ...PRIORITIES.flatMap((priority) => {
      const name = priority.replace("_", "-");
      return [
        field(`unserved_cost.${priority}`, `Unserved, ${name}`, "number", { required, rare }),
        field(`delay_cost_per_hour.${priority}`, `Delay/h, ${name}`, "number", { required, rare }),
        field(`late_cost_per_hour.${priority}`, `Late/h, ${name}`, "number", { required, rare }),
      ];
    }),
  ],
  "rules.",
);

export const AIRPORT = ofPart("airports", [
  field("code", "Code", "airport", { required }),
  field("turnaround_min", "Turnaround, min", "number", { placeholder: "The rule's" }),
  field("runways", "Runways", "runways", { placeholder: "6200 paved 070; 3500 gravel" }),
  field("fuel", "Fuel stop", "flag"),
  field("landing_cost", "Cost a landing", "number", { required }),
  field("lat", "Latitude", "latitude", { placeholder: "Built in" }),
  field("lon", "Longitude", "longitude", { placeholder: "Built in" }),
  field("name", "Name", "label", { placeholder: "Built in" }),
]);

export const NEW_AIRPORT = { landing_cost: 0 } satisfies Partial<Schemas["Airport"]>;

/** An airport that is not built in, so that its code is typed and not looked up. */
export const AIRSTRIP: Field[] = [
  field("code", "Code", "text", { required, placeholder: "Your own, such as MINE1" }),
  field("name", "Name", "label"),
  field("lat", "Latitude", "latitude", { required, placeholder: "48 22.3 N" }),
  field("lon", "Longitude", "longitude", { required, placeholder: "89 19.4 W" }),
  field("runways", "Runway, if known", "runways", { rare, placeholder: "3500 gravel 070" }),
  field("fuel", "It has fuel, for a fuel stop", "flag", { rare }),
];

export const ONLY_TO = field("aircraft", "Only to these aircraft", "fleet", {
  rare,
  placeholder: "All aircraft",
});

export const CHANCE = field("probability", "Chance, %", "percent", { required });

export const CLOSURE = ofPart("closures", [
  field("airport", "Airport", "airport", { required }),
  field("from", "Closed from", "time", { required }),
  field("until", "Closed until", "time", { ...ends("from"), required }),
  ONLY_TO,
]);

export const RISK = ofPart("risks", [
  field("airport", "Airport", "airport", { required }),
  CHANCE,
  field("from", "May close from", "time", { required }),
  field("until", "May close until", "time", { ...ends("from"), required }),
  ONLY_TO,
]);

export function without(fields: Field[], ...paths: string[]): Field[] {
  return fields.filter(({ path }) => !paths.includes(path));
}

const DIGITS = [..."23456789"];
const LETTERS = [..."ACDEFGHJKLMNPRTUVWXY"];

/** Such as `E7K`. With the next number instead, two desks taking calls at once would collide. */
export function freshId(prefix: string, taken: { id: string }[]): string {
  const free = DIGITS.flatMap((digit) => LETTERS.map((letter) => prefix + digit + letter)).filter(
    (id) => !taken.some((each) => each.id === id),
  );
  return free[Math.floor(Math.random() * free.length)] ?? "";
}
