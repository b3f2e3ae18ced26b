/** The lists that a day holds, as tables to edit. */

import type { Day } from "../api/types";
import { type Field, field, ofPart } from "../forms/fields";
import {
  AIRCRAFT,
  AIRPORT,
  CLOSURE,
  freshId,
  NEW_REQUEST,
  newAircraft,
  REQUEST,
} from "../forms/parts";

export type ListName = "requests" | "aircraft" | "airports" | "closures" | "flight_times";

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
      "Most airports are built in. Add one to give it its own turnaround, or add an airstrip.",
    fields: AIRPORT,
    columns: ["code", "name", "turnaround_min", "lat", "lon"],
    blank: () => ({}),
  },
  closures: {
    noun: "closure",
    advice: "Add any time at which an airport is known to be closed.",
    fields: CLOSURE,
    columns: ["airport", "from", "until"],
    blank: () => ({}),
  },
  flight_times: {
    noun: "flight time",
    advice: "Flight times follow from distance, airspeed and wind, unless you add a known one.",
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
