import { useState } from "preact/hooks";
import { useAction } from "../ui/useAction";
import { FieldGrid } from "./FieldGrid";
import { Outcome } from "./Outcome";
import { Sheet } from "./Sheet";
import { send } from "./sending";
import { type EventFormProps, useEventFields } from "./useEventFields";
import { usePreview } from "./usePreview";

/** Enter previews, and Enter again sends. An edit in between calls for a new preview. */
export function EventForm(props: EventFormProps) {
  const { form, fields, values, change, missing, event } = useEventFields(props);
  const [asked, setAsked] = useState({ text: "", attempt: 0 });
  const text = JSON.stringify(event);
  const outcome = usePreview(asked.text === text ? event : null, asked.attempt);
  const sending = useAction();

  function ifComplete(act: () => void) {
    sending.setProblems(missing);
    if (!missing.length) act();
  }
  const look = () => ifComplete(() => setAsked({ text, attempt: asked.attempt + 1 }));
  const commit = () => ifComplete(() => sending.run(() => send(event)));

  return (
    <Sheet
      title={form.title}
      onSubmit={outcome.value ? commit : look}
      onHurry={commit}
      buttons={
        <>
          {!outcome.value && (
            <button type="button" title="Ctrl+Enter" aria-busy={sending.busy} onClick={commit}>
              Send now
            </button>
          )}
          <button key="next" type="submit" class="primary" aria-busy={sending.busy || outcome.busy}>
            {outcome.value ? "Send" : "Preview"} <kbd aria-hidden>Enter</kbd>
          </button>
        </>
      }
    >
      {form.hint && <p class="muted">{form.hint}</p>}
      <FieldGrid
        fields={fields}
        values={values}
        problems={sending.problems.length ? sending.problems : outcome.problems}
        onChange={change}
      />
      <Outcome plan={outcome.value} busy={outcome.busy} />
    </Sheet>
  );
}
