/** The desk's own words, which the service remembers for every later sheet. */

import { answer, api } from "../api/client";
import type { Schemas } from "../api/types";

export type Mapping = Schemas["SheetMapping"];

export interface Entry {
  side: "columns" | "values";
  /** The part of the day, or the kind of value. */
  group: string;
  phrase: string;
  /** Null dismisses a column or blanks a value. Undefined forgets the phrase. */
  means?: string | null;
}

export function readMapping(): Promise<Mapping> {
  return answer(api.GET("/api/sheet-mapping"));
}

export function entriesOf(mapping: Mapping): Entry[] {
  return (["columns", "values"] as const).flatMap((side) =>
    Object.entries(mapping[side] ?? {}).flatMap(([group, phrases]) =>
      Object.entries(phrases).map(([phrase, means]) => ({ side, group, phrase, means })),
    ),
  );
}

/** Equal for two spellings that the service takes as one. */
export function keyOf({ side, group, phrase }: Entry): string {
  const folded = phrase.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return [side, group, folded.trim().replace(/\s+/g, " ")].join("/");
}

/** The mapping is read afresh, so that another planner's words are kept. */
export async function remember(changes: Entry[]) {
  const changed = new Set(changes.map(keyOf));
  const kept = entriesOf(await readMapping()).filter((entry) => !changed.has(keyOf(entry)));
  const body: Required<Mapping> = { columns: {}, values: {} };
  for (const { side, group, phrase, means } of [...kept, ...changes]) {
    if (means !== undefined) body[side][group] = { ...body[side][group], [phrase]: means };
  }
  await answer(api.PUT("/api/sheet-mapping", { body }));
}
