import { Pencil } from "lucide-preact";
import type { Day } from "../api/types";
import { explanationOf } from "../forms/explanations";
import { under, valuesOf } from "../forms/fields";
import { RULES, WIND, ZONE_AND_CURRENCY } from "../forms/parts";
import { spoken } from "../model/words";
import { Scroll } from "../ui/Scroll";
import { draft, edit } from "./draft";
import { openRecord } from "./RecordForm";
import { vetted } from "./vetting";

const FIELDS = [
  ...under("wind", WIND),
  ...under("rules", RULES),
  ...ZONE_AND_CURRENCY.map((field) => ({ ...field, rare: true })),
];
const WITH_OFFSET = /^(\d{4}-\d\d-\d\dT\d\d:\d\d):00([+-]\d\d:\d\d|Z)$/;

export function RulesTab({ day, editable }: { day: Day; editable: boolean }) {
  const values = valuesOf(FIELDS, day);
  const open = () =>
    openRecord({
      title: "Wind and rules",
      verb: "Save",
      fields: FIELDS,
      record: { wind: day.wind, rules: day.rules, timezone: day.timezone, currency: day.currency },
      async onSave(parts) {
        const latest = draft.value ?? day;
        const rezoned = parts.timezone !== latest.timezone;
        const read = await vetted({ ...(rezoned ? onTheClock(latest) : latest), ...parts });
        const { wind, rules, currency } = read;
        edit(rezoned ? read : { wind, rules, currency }, day.date);
      },
    });
  return (
    <>
      <Scroll class="padded">
        {!!day.winds?.length && (
          <p class="muted">This day has winds aloft, which take the place of the one wind below.</p>
        )}
        <dl class="rules">
          {FIELDS.map((field) => {
            const value = values[field.path] || field.placeholder;
            return (
              <div key={field.path}>
                <dt>{field.label}</dt>
                <dd class="number">{field.choices ? spoken(value ?? "") : value}</dd>
                <dd class="muted">{explanationOf(field)}</dd>
              </div>
            );
          })}
        </dl>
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

/** Without its offsets, so that a start at 07:00 is at 07:00 in another zone too. */
function onTheClock(day: Day): Day {
  return JSON.parse(JSON.stringify(day), (_, value) =>
    typeof value === "string" ? value.replace(WITH_OFFSET, "$1") : value,
  );
}
