/** The lists that a day holds, as tables to edit. */

import type { Day } from "../api/types";
import { type Field, field } from "../forms/fields";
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
  blank(day: Day): object;
}

export const LISTS: Record<ListName, List> = {
  requests: {
    noun: "request",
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
    fields: AIRPORT,
    columns: ["code", "name", "turnaround_min", "lat", "lon"],
    blank: () => ({}),
  },
  closures: {
    noun: "closure",
    fields: CLOSURE,
    columns: ["airport", "from", "until"],
    blank: () => ({}),
  },
  flight_times: {
    noun: "flight time",
    fields: [
      field("from", "From", "airport", { required: true }),
      field("to", "To", "airport", { required: true }),
      field("minutes", "Minutes", "number", { required: true }),
      field("aircraft", "Aircraft id", "text", { placeholder: "Any" }),
    ],
    columns: ["from", "to", "minutes", "aircraft"],
    blank: () => ({}),
  },
};
