import type { Thing } from "../model/days";
import { isSelected, select } from "../state/focus";
import { nameOf, namesakeMark } from "../state/names";
import { townOf } from "../state/places";

/** The name of a thing, which selects it in every view. */
export function Pick({ kind, id, date }: Thing) {
  const thing = { kind, id, date };
  const mark = namesakeMark(thing);
  return (
    <button
      type="button"
      class="pick"
      title={kind === "airport" ? townOf(id) : nameOf(thing)}
      aria-pressed={isSelected(thing)}
      onClick={(click) => {
        click.stopPropagation();
        select(thing);
      }}
    >
      {id}
      {mark && <small> ({mark})</small>}
    </button>
  );
}
