/** Adding an airstrip to a day that is still being planned. */

import { Refusal } from "../api/client";
import type { Day } from "../api/types";
import type { Airstrip } from "../forms/AirstripGrid";
import { findAirports, rememberAirstrips } from "../state/places";
import { draft, edit } from "./draft";
import { vetted } from "./vetting";

export async function addAirstrip(day: Day, airstrip: Airstrip) {
  await refuseKnownCode(airstrip.code);
  const latest = draft.value ?? day;
  const airports = [...(latest.airports ?? []), airstrip];
  await vetted({ ...latest, airports }, `airports[${airports.length - 1}].`);
  edit({ airports }, day.date);
  rememberAirstrips(day.date, [airstrip]);
}

/** A day that lists a built-in code moves that airport, which nobody adding an airstrip means. */
export async function refuseKnownCode(code: string) {
  const [best] = await findAirports(code);
  if (!best || ![best.code.toUpperCase(), best.iata].includes(code.toUpperCase())) return;
  const message = `${code} is already the code of ${best.name || "an airport"}. Choose another`;
  throw new Refusal([{ field: "code", message }]);
}
