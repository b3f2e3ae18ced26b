/** Short names for the types that `npm run check` generates from the service's description. */

import type { components } from "./schema";

export type Schemas = components["schemas"];

export type Aircraft = Schemas["Aircraft"];
export type AirportInfo = Schemas["AirportInfo"];
export type Alarm = Schemas["Alarm"];
export type Closure = Schemas["Closure"];
export type Day = Schemas["Day"];
export type DayNow = Schemas["DayNow"];
export type Leg = Schemas["Leg"];
export type Period = DayNow["outages"][string][number];
export type Plan = Schemas["Plan"];
export type PlanSummary = Schemas["PlanSummary"];
export type Problem = Schemas["Problem"];
export type Request = Schemas["Request"];
export type Role = Schemas["User"]["role"];
export type ServiceMessage = Schemas["ServiceMessage"];
export type Status = Schemas["Status"];
export type ToTell = Schemas["ToTell"];
export type User = Schemas["User"];
export type WeatherProposal = Schemas["WeatherProposal"];

export type DayEvent = Schemas["Event-Input"];
export type EventType = DayEvent["type"];
export type LogEntry = Schemas["LogEntry"];
