/** Flight categories, and an airport's weather in words. */

import { amount, degrees } from "../model/words";
import { ageOf, type Conditions } from "./reports";

export type Category = Conditions["category"];

/** The worst first. Each has a letter as well as the colour that pilots know it by. */
export const CATEGORIES: Record<Category, { letter: string; name: string; meaning: string }> = {
  LIFR: { letter: "L", name: "LIFR", meaning: "Ceiling under 500 ft, or visibility under 1 SM" },
  IFR: { letter: "I", name: "IFR", meaning: "Ceiling under 1,000 ft, or visibility under 3 SM" },
  MVFR: { letter: "M", name: "MVFR", meaning: "Ceiling to 3,000 ft, or visibility to 5 SM" },
  VFR: { letter: "V", name: "VFR", meaning: "Ceiling over 3,000 ft and visibility over 5 SM" },
  unknown: { letter: "?", name: "Unknown", meaning: "No current report says" },
};

/** Such as `IFR, 12 min old`, or `Weather unknown. No report.` */
export function verdictOf({ category, metar, why_unknown }: Conditions): string {
  return category === "unknown" || !metar
    ? `Weather unknown. ${why_unknown}`
    : `${category}, ${ageOf(metar)}`;
}

/** What the METAR states, as far as it is known. */
export function observed({ category, metar, ceiling_ft, visibility_sm, wind }: Conditions): string {
  const complete = category !== "unknown" && metar?.state === "current";
  const parts = [
    ceiling_ft === null ? complete && "no ceiling" : `ceiling ${amount(ceiling_ft)} ft`,
    visibility_sm !== null && `visibility ${visibility_sm} SM`,
    wind && `wind ${surfaceWind(wind)}`,
  ];
  return parts.filter(Boolean).join(", ");
}

function surfaceWind({ from_deg, speed_kt, gust_kt }: NonNullable<Conditions["wind"]>): string {
  if (!speed_kt && !gust_kt) return "calm";
  const direction = from_deg === null ? "variable" : degrees(from_deg);
  return `${direction} at ${speed_kt} kt${gust_kt ? ` gusting ${gust_kt}` : ""}`;
}
