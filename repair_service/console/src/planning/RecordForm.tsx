import { useState } from "preact/hooks";
import { type Airstrip, AirstripGrid } from "../forms/AirstripGrid";
import { type Choice, requestChoices } from "../forms/choices";
import {
  type Document,
  documentOf,
  type Field,
  faultsIn,
  valuesOf,
  withMoments,
} from "../forms/fields";
import { dayFrame } from "../forms/frame";
import { Sheet } from "../forms/Sheet";
import { closeTask, task } from "../state/focus";
import { useAction } from "../ui/useAction";
import { draft } from "./draft";

interface Props {
  title: string;
  verb: string;
  fields: Field[];
  record: object;
  /** Given the record with its changes. The form stays open if this is refused. */
  onSave(record: Document): unknown;
  addAirstrip?(airstrip: Airstrip): Promise<unknown>;
}

let opened = 0;

export function openRecord(props: Props) {
  task.value = <RecordForm key={++opened} {...props} />;
}

function choicesInDraft({ kind }: Field): Choice[] {
  const { aircraft = [], requests = [] } = draft.value ?? {};
  if (kind === "fleet") return aircraft.map(({ id }) => ({ value: id, label: id }));
  return requestChoices(requests);
}

function RecordForm({ title, verb, fields, record, onSave, addAirstrip }: Props) {
  const [before] = useState(() => valuesOf(fields, record));
  const [values, setValues] = useState(before);
  const [frame, saving] = [dayFrame(), useAction()];
  const moments = withMoments(fields, values, frame, before);

  function save() {
    const missing = faultsIn(fields, values);
    if (missing.length) return saving.setProblems(missing);
    saving.run(async () => {
      const form = task.value;
      await onSave(documentOf(fields, moments, before, record));
      if (task.value === form) closeTask();
    });
  }

  return (
    <Sheet
      title={title}
      onSubmit={save}
      buttons={
        <button type="submit" class="primary" aria-busy={saving.busy}>
          {verb} <kbd aria-hidden>Enter</kbd>
        </button>
      }
    >
      <AirstripGrid
        explained
        {...{ fields, values, moments, frame, addAirstrip }}
        choicesFor={choicesInDraft}
        problems={saving.problems}
        onChange={(path, text) => setValues((typed) => ({ ...typed, [path]: text }))}
      />
    </Sheet>
  );
}
