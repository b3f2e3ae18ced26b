/** Numbers and codes as a person reads them. */

import type { Plan, Request, Schemas } from "../api/types";

export function amount(value: number, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en", digits).replace("-", "−");
}

export function signed(value: number, decimals = 0): string {
  const size = amount(Math.abs(value), decimals);
  return `${size === amount(0, decimals) ? "±" : value > 0 ? "+" : "−"}${size}`;
}

/** Whole units. With no currency, a bare number. */
export function money(value: number, currency: string | null | undefined): string {
  if (!currency) return amount(value);
  const style = { style: "currency", currency, maximumFractionDigits: 0 } as const;
  return value.toLocaleString("en", style).replace("-", "−");
}

export function signedMoney(value: number, currency: string | null | undefined): string {
  return signed(value).charAt(0) + money(Math.abs(value), currency);
}

/** A chance that is not a certainty never reads as one. */
export function percent(chance: number): string {
  const whole = Math.round(chance * 100);
  return `${chance > 0 && chance < 1 ? Math.min(Math.max(whole, 1), 99) : whole}%`;
}

export function count(size: number, one: string, many = `${one}s`): string {
  return `${size} ${size === 1 ? one : many}`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `level_of_care` as `Level of care`. */
export function spoken(code: string): string {
  return sentence(code.replace("non_urgent", "non-urgent").replaceAll("_", " "));
}

/** A refusal, which is worded for API clients too. What is quoted, or names a file, stays as typed. */
export function inWords(text: string): string {
  const apiName = /"[^"]*"|(?<![\w/-])([a-z]+(?:_[a-z]+)+)(?![\w/-]|\.(?:csv|xlsx|json))/g;
  return text
    .replace("send set_down: true", "tick this box")
    .replace(apiName, (all, name) => (name ? (REPORTS[name] ?? spoken(name).toLowerCase()) : all));
}

/** The events that a refusal may suggest, as the words that follow "send". */
const REPORTS: Record<string, string> = {
  leg_departed: "a takeoff report",
  leg_arrived: "a landing report",
  leg_estimated: "a new estimate",
  flight_recorded: "a record of an unplanned flight",
  aircraft_delayed: "a delay",
  aircraft_diverted: "the diversion",
  aircraft_unavailable: "an out-of-service report",
  aircraft_available: "a back-in-service report",
  patient_set_down: "a set-down",
  request_changed: "a change to the request",
};

/** An alert's kind, as the words that follow the name of its request or aircraft. */
export function alertName(kind: string): string {
  return ALERT_NAMES[kind] ?? spoken(kind).toLowerCase();
}

const ALERT_NAMES: Record<string, string> = {
  late_pickup: "picked up late",
  ride_time: "on board too long",
  too_many_legs: "flies too many legs",
  handover: "set down",
  load: "overloaded",
  closed_airport: "bound for a closed airport",
  duty: "over its duty",
  flight_hours: "over its flying hours",
  fallback: "needs checking by hand",
  untold_takeoff: "not told of its takeoff",
  outage_missed: "not back for its outage",
  weather_risk: "at risk from weather",
  runway_unknown: "bound for an unknown runway",
};

/** The proof of a hedged plan covers only the plans that keep its hedges. */
export function proof({ solve, hedges }: Plan): string {
  const scope = hedges.length ? " under its hedges" : "";
  if (solve.status === "optimal") return `Proven optimal${scope}`;
  const gap = solve.objective > 0 ? (solve.objective - solve.bound) / solve.objective : 0;
  return `Gap at most ${amount(Math.ceil(gap * 1000) / 10, 1)}%${scope}`;
}

const COST_PARTS = {
  fuel: "Fuel",
  charter: "Charter",
  detention: "Detention",
  distance: "Distance",
  landing: "Landing fees",
  callout: "Call-outs",
  minimum: "Up to minimums",
} satisfies Record<Exclude<keyof Plan["cost"], "total">, string>;

/** Each part that is not zero, by its name. */
export function costParts(cost: Plan["cost"], currency: string | null | undefined) {
  const parts = Object.entries(COST_PARTS).flatMap(([part, name]) => {
    const value = cost[part as keyof typeof COST_PARTS];
    return value ? [[name, money(value, currency)] as const] : [];
  });
  return Object.fromEntries(parts);
}

export function windWords(wind: Schemas["Wind"] | undefined): string {
  if (!wind?.speed_kt) return "Calm";
  return `${degrees(wind.from_deg)} at ${amount(wind.speed_kt)} kt`;
}

/** The range of a field of winds, such as `20–85 kt`. */
export function windsWords(winds: Schemas["Wind"][]): string {
  const speeds = winds.map(({ speed_kt }) => speed_kt);
  const ends = [Math.min(...speeds), Math.max(...speeds)].map((speed) => amount(speed));
  return `${[...new Set(ends)].join("–")} kt`;
}

export function degrees(bearing: number): string {
  return `${amount(bearing).padStart(3, "0")}°`;
}

export function runwayWords({ length_ft, surface, heading_deg }: Schemas["Runway"]): string {
  const heading = heading_deg == null ? "" : ` (${degrees(heading_deg)} true)`;
  return `${amount(length_ft)} ft ${surface === "other" ? "other surface" : surface}${heading}`;
}

export function needsOf(request: Request): string {
  const { stretchers = 1, escorts, infectious, solitary, weight_kg } = request;
  const needs = [
    stretchers ? count(stretchers, "stretcher") : "seated",
    escorts && count(escorts, "escort"),
    weight_kg && `${amount(weight_kg)} kg in all`,
    infectious && "infectious",
    solitary && "flies alone",
  ];
  return needs.filter(Boolean).join(", ");
}
