import { Check } from "lucide-preact";
import { type End, type OwnedLeg, sourceOf } from "../model/legs";
import { sentence } from "../model/words";
import { now } from "../state/clock";
import { Time } from "./Time";

const MARKS = { reported: <Check />, estimated: "ETA", assumed: "?" };

/** A takeoff or a landing, marked with what its time rests on. A planned one has no mark. */
export function LegTime({ of: leg, end }: { of: OwnedLeg | undefined; end: End }) {
  if (!leg) return <Time of={null} />;
  const source = sourceOf(leg, end, now.value);
  const mark = source !== "planned" && (
    <span class={`source ${source}`} role="img" aria-label={source} title={sentence(source)}>
      {MARKS[source]}
    </span>
  );
  return <Time of={leg[end]} at={end === "takeoff" ? leg.from : leg.to} mark={mark} />;
}
