import type { ComponentProps } from "preact";
import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { amount } from "../model/words";
import { nearestPlace } from "../state/places";
import { useAction } from "../ui/useAction";
import { FieldGrid } from "./FieldGrid";
import { documentOf, faultsIn, type Values } from "./fields";
import { AIRSTRIP } from "./parts";

export type Airstrip = Schemas["Airport"];

const LONGEST_CODE = 10;

interface Props extends ComponentProps<typeof FieldGrid> {
  /** Makes it an airport of the day. Left out, none can be added from this form. */
  addAirstrip?(airstrip: Airstrip): Promise<unknown>;
}

/** A form's fields, where any airport may be an airstrip that is added without leaving the form. */
export function AirstripGrid({ addAirstrip, ...grid }: Props) {
  const [asker, setAsker] = useState<{ path: string; input: string } | null>(null);
  if (!addAirstrip) return <FieldGrid {...grid} />;

  function close() {
    document.getElementById(asker?.input ?? "")?.focus();
    setAsker(null);
  }
  return (
    <>
      {asker && (
        <NewAirstrip
          key={asker.path}
          name={grid.values[asker.path]?.trim() ?? ""}
          onCancel={close}
          onAdd={async (airstrip) => {
            await addAirstrip(airstrip);
            grid.onChange(asker.path, airstrip.code);
            close();
          }}
        />
      )}
      <FieldGrid {...grid} onAirstrip={(path, input) => setAsker({ path, input })} />
    </>
  );
}

interface NewProps {
  name: string;
  onAdd(airstrip: Airstrip): Promise<void>;
  onCancel(): void;
}

function NewAirstrip({ name, onAdd, onCancel }: NewProps) {
  const letters = name.toUpperCase().replace(/[^\p{L}\d]/gu, "");
  const [values, setValues] = useState<Values>({ name, code: letters.slice(0, LONGEST_CODE) });
  const { run, busy, problems, setProblems } = useAction();
  const airstrip = documentOf(AIRSTRIP, values) as Airstrip;

  function change(path: string, text: string) {
    setValues((typed) => ({ ...typed, [path]: text }));
    setProblems([]);
  }

  function add() {
    const faults = faultsIn(AIRSTRIP, values);
    if (faults.length) setProblems(faults);
    else run(() => onAdd(airstrip));
  }

  /** These keys would otherwise send or close the form round it. */
  function onKeyDown(press: KeyboardEvent) {
    if (press.key !== "Enter" && press.key !== "Escape") return;
    press.stopPropagation();
    if (press.key === "Enter" && press.target instanceof HTMLButtonElement) return;
    press.preventDefault();
    (press.key === "Enter" ? add : onCancel)();
  }

  return (
    <fieldset class="outcome stack" aria-label="New airstrip" onKeyDown={onKeyDown}>
      <h3>New airstrip</h3>
      <FieldGrid {...{ values, problems }} fields={AIRSTRIP} onChange={change} />
      <Whereabouts of={airstrip} />
      <div class="row">
        <button type="button" class="push" onClick={onCancel}>
          Back
        </button>
        <button type="button" class="primary" aria-busy={busy} onClick={add}>
          Add airstrip <kbd aria-hidden>Enter</kbd>
        </button>
      </div>
    </fieldset>
  );
}

/** A wrong digit or side shows as a distance that the caller will not recognise. */
function Whereabouts({ of: { lat, lon } }: { of: Airstrip }) {
  const near = typeof lat === "number" && typeof lon === "number" && nearestPlace({ lat, lon });
  if (!near) return null;
  return (
    <p>
      It is <b>{amount(near.distanceNm)} nm</b> from {near.code} {near.town}
    </p>
  );
}
