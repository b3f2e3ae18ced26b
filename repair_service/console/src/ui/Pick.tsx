import { isSelected, type Selection, select } from "../state/focus";
import { townOf } from "../state/places";

/** The name of a thing, which selects it in every view. */
export function Pick({ kind, id }: Selection) {
  return (
    <button
      type="button"
      class="pick"
      title={kind === "airport" ? townOf(id) : id}
      aria-pressed={isSelected(kind, id)}
      onClick={(click) => {
        click.stopPropagation();
        select(kind, id);
      }}
    >
      {id}
    </button>
  );
}
