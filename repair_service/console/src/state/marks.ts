/** Everything that the selection concerns, so that each view marks the same things. */

import { computed } from "@preact/signals";
import { keyOf, plansOf, type Thing } from "../model/days";
import { allLegs } from "../model/legs";
import { board } from "./board";
import { isSelected, selection } from "./focus";

const marked = computed(() => {
  if (!selection.value) return new Set<string>();
  const [things, ofRequest] = [[selection.value], selection.value.kind === "request"];
  for (const { id, aircraft, patients, from, to, date } of allLegs(...plansOf(board.value))) {
    const flight: Thing[] = [
      { kind: "leg", id, date },
      { kind: "aircraft", id: aircraft, date },
    ];
    const onBoard = patients.map((id): Thing => ({ kind: "request", id, date }));
    const ends = [from, to].map((id): Thing => ({ kind: "airport", id }));
    if ([...flight, ...onBoard, ...ends].some(isSelected))
      things.push(...flight, ...(ofRequest ? [] : onBoard));
  }
  return new Set(things.map(keyOf));
});

export function isMarked(thing: Thing): boolean {
  return marked.value.has(keyOf(thing));
}
