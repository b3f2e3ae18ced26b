/** Adding an airstrip to a day that is still being planned. */

import { answer, api, on, Refusal, renaming } from "../api/client";
import type { Day } from "../api/types";
import type { Airstrip } from "../forms/AirstripGrid";
import { deliver, newEventId } from "../forms/sending";
import { changeStanding } from "../setup/standing";
import { days } from "../state/live";
import { findAirports, places, rememberAirstrips } from "../state/places";
import { present } from "../state/present";
import { may } from "../state/session";
import { draft, edit, rebase } from "./draft";
import { vetted } from "./vetting";

export async function addAirstrip(day: Day, airstrip: Airstrip) {
  await refuseKnownCode(airstrip.code);
  const latest = draft.value ?? day;
  const airports = [...(latest.airports ?? []), airstrip];
  const read = await vetted({ ...latest, airports }, `airports[${airports.length - 1}].`);
  edit({ airports: airports.with(-1, airportIn(read, airstrip.code) ?? airstrip) }, day.date);
  rememberAirstrips(day.date, [airstrip]);
}

/** For a booking, which cannot wait for the draft to be solved. */
export async function storeAirstrip(date: string, airstrip: Airstrip) {
  await store(date, airstrip).catch(renaming((path) => path.replace(/^airport(s\[\d+])?\./, "")));
  const { base, day } = await rebase(date);
  const stored = airportIn(base, airstrip.code);
  if (!stored) {
    const message = `${airstrip.code} did not reach this date. Ask a planner to add it here`;
    throw new Refusal([{ field: "", message }]);
  }
  if (!airportIn(day, stored.code)) edit({ airports: [...(day.airports ?? []), stored] }, date);
}

/** Stores any of these airports that only the planner's unsolved edits have. */
export async function storeUnsolved(date: string, codes: unknown[]) {
  const isOwn = (code: string) => codes.includes(code) && !places.value.get(code)?.country;
  const { base, day } = await rebase(date);
  for (const airport of day.airports ?? [])
    if (isOwn(airport.code) && !airportIn(base, airport.code)) await storeAirstrip(date, airport);
}

/** By a way that leaves a later day open to its planner. */
async function store(date: string, airport: Airstrip) {
  const added = { id: newEventId(), type: "airport_added", airport } as const;
  const seeded = days.value[date];
  const hasCome = !present.value?.driven && date <= (present.value?.today ?? "");
  if (seeded && (seeded.under_way || hasCome)) return deliver(added, { dates: [date] });
  // It goes to the days that are flying, and the days after them copy it.
  if (!may("planner")) return deliver(added, { dates: [], routed: true });
  const withIt = ({ airports = [] }: Pick<Day, "airports">) => ({
    airports: [...airports, airport],
  });
  if (!seeded) return changeStanding(withIt);
  const { base } = await rebase(date);
  return answer(api.PUT("/api/days/{date}", { ...on(date), body: { ...base, ...withIt(base) } }));
}

function airportIn({ airports = [] }: Day, code: string): Airstrip | undefined {
  return airports.find((each) => each.code === code);
}

/** A day that lists a built-in code moves that airport, which nobody adding an airstrip means. */
export async function refuseKnownCode(code: string) {
  const [best] = await findAirports(code);
  if (!best || ![best.code.toUpperCase(), best.iata].includes(code.toUpperCase())) return;
  const message = `${code} is already the code of ${best.name || "an airport"}. Choose another`;
  throw new Refusal([{ field: "code", message }]);
}
