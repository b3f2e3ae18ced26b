/** The lists that a day holds, as tables to edit. */

import type { Day } from "../api/types";
import { type Field, field, ofPart } from "../forms/fields";
import {
  AIRCRAFT,
  AIRPORT,
  CLOSURE,
  freshId,
  NEW_AIRPORT,
  NEW_REQUEST,
  newAircraft,
  REQUEST,
  RISK,
  WIND_SAMPLE,
} from "../forms/parts";

export type ListName =
  "requests" | "aircraft" | "airports" | "closures" | "risks" | "flight_times" | "winds";

export interface List {
  noun: string;
  fields: Field[];
  /** The fields shown in the table. */
  columns: string[];
  /** What to do when there are none. */
  advice: string;
  blank(day: Day): object;
}

export const LISTS: Record<ListName, List> = {
  requests: {
    noun: "request",
    advice: "Add a request or upload a sheet of them, then press Solve.",
    fields: REQUEST,
    columns: [
      "id",
      "origin",
      "destination",
      "pickup_after",
      "dropoff_before",
      "level_of_care",
      "priority",
      "escorts",
    ],
    blank: (day) => ({ ...NEW_REQUEST, id: freshId("R", day.requests) }),
  },
  aircraft: {
    noun: "aircraft",
    advice: "Add an aircraft for each shift, or upload a sheet of them.",
    fields: AIRCRAFT,
    columns: [
      "id",
      "airframe",
      "base",
      "start",
      "level_of_care",
      "stretchers",
      "airspeed_kt",
      "charter_cost_per_hour",
    ],
    blank: newAircraft,
  },
  airports: {
    noun: "airport",
    advice:
      "Most airports are built in. Add one to give it runways, fuel, a fee or a turnaround, or add an airstrip.",
    fields: AIRPORT,
    columns: ["code", "name", "runways", "fuel", "landing_cost", "turnaround_min", "lat", "lon"],
    blank: () => NEW_AIRPORT,
  },
  closures: {
    noun: "closure",
    advice: "Add any time at which an airport is known to be closed.",
    fields: CLOSURE,
    columns: ["airport", "from", "until", "aircraft"],
    blank: () => ({}),
  },
  risks: {
    noun: "risk",
    advice: "Add any time at which an airport may close. Flights there then get an alert.",
    fields: RISK,
    columns: ["airport", "from", "until", "probability", "aircraft"],
    blank: () => ({}),
  },
  winds: {
    noun: "wind sample",
    advice: "Every leg flies in the day's one wind, unless you give winds by place and altitude.",
    fields: WIND_SAMPLE,
    columns: ["lat", "lon", "altitude_ft", "from_deg", "speed_kt"],
    blank: () => ({}),
  },
  flight_times: {
    noun: "flight time",
    advice:
      "Flight times follow from distance, airspeed and the wind on each leg, unless you add a known one.",
    fields: ofPart("flight_times", [
      field("from", "From", "airport", { required: true }),
      field("to", "To", "airport", { required: true }),
      field("minutes", "Minutes", "number", { required: true }),
      field("aircraft", "Aircraft id", "text", { placeholder: "Any" }),
    ]),
    columns: ["from", "to", "minutes", "aircraft"],
    blank: () => ({}),
  },
};
