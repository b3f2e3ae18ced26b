import type { Thing } from "../model/days";
import { chanceOf } from "../state/chances";
import { Tag } from "./Tag";

/** The mark of a patient who is planned in time, but may well not be. */
export function Fragile({ of }: { of: Thing }) {
  const chance = chanceOf(of);
  if (!chance?.fragile) return null;
  const says = `Fragile: ${chance.words}`;
  return (
    <span class="tag warn" role="img" aria-label={says} title={says}>
      {chance.brief}
    </span>
  );
}

/** For a list of facts, which leaves out one that is null. */
export function chanceFact(of: Thing) {
  const chance = chanceOf(of);
  return (
    chance && (
      <span title="If the plan is flown as it stands, with no repair">
        {chance.fragile && <Tag tone="warn">Fragile</Tag>} {chance.words}
      </span>
    )
  );
}
