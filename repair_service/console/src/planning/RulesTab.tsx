import { Pencil } from "lucide-preact";
import type { Day } from "../api/types";
import { under, valuesOf } from "../forms/fields";
import { RULES, WIND } from "../forms/parts";
import { Facts } from "../ui/Facts";
import { Scroll } from "../ui/Scroll";
import { draft, edit } from "./draft";
import { openRecord } from "./RecordForm";
import { vetted } from "./vetting";

const FIELDS = [...under("wind", WIND), ...under("rules", RULES)];

export function RulesTab({ day, editable }: { day: Day; editable: boolean }) {
  const values = valuesOf(FIELDS, day);
  const open = () =>
    openRecord({
      title: "Wind and rules",
      verb: "Save",
      fields: FIELDS,
      record: { wind: day.wind, rules: day.rules },
      async onSave(parts) {
        const { wind, rules } = await vetted({ ...(draft.value ?? day), ...parts });
        edit({ wind, rules }, day.date);
      },
    });
  return (
    <>
      <Scroll class="padded rules">
        <Facts
          of={Object.fromEntries(
            FIELDS.map((each) => [each.label, values[each.path] || each.placeholder]),
          )}
        />
      </Scroll>
      {editable && (
        <footer>
          <button type="button" onClick={open}>
            <Pencil /> Edit wind and rules
          </button>
        </footer>
      )}
    </>
  );
}
