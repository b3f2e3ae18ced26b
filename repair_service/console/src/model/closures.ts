/** Closures, and the risks of one, as they stand across the days of the board. */

import type { Closure } from "../api/types";
import type { Live } from "./days";
import { instant, timeOfDay } from "./time";
import { count, percent } from "./words";

/** With a `probability` it is a risk, which binds no plan. */
export interface Restriction extends Closure {
  probability?: number;
}

export type Extent = "all" | "some" | "risk";

/** Earliest first. One that is in several days, as through midnight, is listed once. */
export function restrictionsOf(days: Live[]): Restriction[] {
  const copies = days.flatMap(({ day }) => {
    const risks = day.risks?.filter(({ probability }) => probability > 0) ?? [];
    const own: Restriction[] = [...(day.closures ?? []), ...risks];
    return own.map((each) => ({ each, bound: each.aircraft ?? day.aircraft.map(({ id }) => id) }));
  });
  const alike = Map.groupBy(copies, ({ each }) =>
    [each.airport, each.from, each.until, each.source, each.probability].join(),
  );
  return [...alike.values()]
    .map((group) => {
      // A report that is too bad for one day's whole fleet may suit some of the next day's.
      const partial = group.some(({ each }) => each.aircraft);
      const forAll = !partial || group.some(({ each }) => !each.aircraft && !each.source);
      const aircraft = forAll ? null : [...new Set(group.flatMap(({ bound }) => bound))];
      return { ...(group[0]?.each as Restriction), aircraft };
    })
    .sort((a, b) => instant(a.from) - instant(b.from));
}

export function extentOf({ probability, aircraft }: Restriction): Extent {
  return probability !== undefined ? "risk" : aircraft ? "some" : "all";
}

export function isInForce({ from, until }: Restriction, now: number): boolean {
  return instant(from) <= now && now < instant(until);
}

/** The gravest of one airport's restrictions that are in force, in a few words. */
export function stateOf(own: Restriction[], now: number): { extent: Extent; words: string } | null {
  const inForce = own.filter((each) => isInForce(each, now));
  const { all, some, risk } = Object.groupBy(inForce, extentOf);
  if (all) return { extent: "all", words: "closed" };
  if (some) {
    const bound = new Set(some.flatMap(({ aircraft }) => aircraft ?? []));
    return { extent: "some", words: `closed to ${fewAircraft([...bound])}` };
  }
  return risk ? { extent: "risk", words: "may close" } : null;
}

/** Their ids, or else how many they are. */
export function fewAircraft(ids: string[], mostNamed = 2): string {
  return ids.length > mostNamed ? count(ids.length, "aircraft", "aircraft") : ids.join(", ");
}

/** Such as `to P1, P2 only · 30% chance · from the TAF`. Nothing for a person's plain closure. */
export function termsOf({ aircraft, probability, source }: Restriction): string {
  const terms = [
    aircraft && `to ${aircraft.join(", ")} only`,
    probability !== undefined && `${percent(probability)} chance`,
    source && `from the ${source.toUpperCase()}`,
  ];
  return terms.filter(Boolean).join(" · ");
}

/** In one line. A time that is not on `date` has its day beside it. */
export function restrictionWords(restriction: Restriction, date: string): string {
  const state = extentOf(restriction) === "risk" ? "May close" : "Closed";
  const period = [restriction.from, restriction.until].map((end) => timeOfDay(end, date));
  return `${state} ${period.join("–")} ${termsOf(restriction)}`.trim();
}
