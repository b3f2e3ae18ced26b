import { useState } from "preact/hooks";
import { FieldGrid } from "../forms/FieldGrid";
import { type Document, documentOf, type Field, unfilled, valuesOf } from "../forms/fields";
import { Sheet } from "../forms/Sheet";
import { date } from "../state/address";
import { closeTask, task } from "../state/focus";
import { useAction } from "../ui/useAction";

interface Props {
  title: string;
  verb: string;
  fields: Field[];
  record: object;
  /** Given the record with its changes. The form stays open if this is refused. */
  onSave(record: Document): unknown;
}

let opened = 0;

export function openRecord(props: Props) {
  task.value = <RecordForm key={++opened} {...props} />;
}

function RecordForm({ title, verb, fields, record, onSave }: Props) {
  const [before] = useState(() => valuesOf(fields, record, date.value));
  const [values, setValues] = useState(before);
  const saving = useAction();

  function save() {
    const missing = unfilled(fields, values);
    if (missing.length) return saving.setProblems(missing);
    saving.run(async () => {
      const form = task.value;
      await onSave(documentOf(fields, values, date.value, before, record));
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
      <FieldGrid
        fields={fields}
        values={values}
        problems={saving.problems}
        onChange={(path, text) => setValues((typed) => ({ ...typed, [path]: text }))}
      />
    </Sheet>
  );
}
