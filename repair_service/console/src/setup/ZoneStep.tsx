import { useState } from "preact/hooks";
import { FieldGrid } from "../forms/FieldGrid";
import { faultsIn, type Values } from "../forms/fields";
import { ZONE_AND_CURRENCY } from "../forms/parts";
import { go } from "../state/address";
import { confirmWith } from "../state/toast";
import { useAction } from "../ui/useAction";
import { changeStanding, isBlank, type Standing } from "./standing";

const FIELDS = ZONE_AND_CURRENCY.map((field) => ({ ...field, required: true }));
const BROWSER_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export function ZoneStep({ of: held }: { of: Standing }) {
  const [values, setValues] = useState<Values>({
    timezone: isBlank.value ? BROWSER_ZONE : held.timezone,
    currency: held.currency ?? "",
  });
  const { run, busy, problems, setProblems } = useAction();
  const change = (path: string, text: string) => setValues((typed) => ({ ...typed, [path]: text }));

  function save(submit: Event) {
    submit.preventDefault();
    const faults = faultsIn(FIELDS, values);
    if (faults.length) return setProblems(faults);
    run(async () => {
      await changeStanding(() => values);
      confirmWith(`New days are now in ${values.timezone}`);
      if (!held.aircraft.length) go({ tab: "fleet" });
    });
  }

  return (
    <form class="step stack" noValidate onSubmit={save}>
      <h3>Where does your desk work?</h3>
      <p class="muted">
        The zone decides which day is today, and when the nightly job plans tomorrow.{" "}
        {isBlank.value
          ? "You can change both later."
          : "A day that has a plan keeps its own zone and currency. Change those in Planning, under Wind and rules."}
      </p>
      <FieldGrid explained {...{ values, problems }} fields={FIELDS} onChange={change} />
      <p class="row wrap">
        <button type="submit" class="primary" aria-busy={busy}>
          {held.aircraft.length ? "Save" : "Save and go on"}
        </button>
        {values.timezone === BROWSER_ZONE ? (
          <span class="muted">This is your browser's zone.</span>
        ) : (
          <button type="button" onClick={() => change("timezone", BROWSER_ZONE)}>
            Use {BROWSER_ZONE}, as this browser does
          </button>
        )}
      </p>
    </form>
  );
}
