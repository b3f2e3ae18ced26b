import { AirstripGrid } from "./AirstripGrid";
import { Outcome } from "./Outcome";
import { deliveryOf } from "./routing";
import { Sheet } from "./Sheet";
import { type EventFormProps, useEventFields } from "./useEventFields";
import { usePreview } from "./usePreview";

/** Enter previews, and Enter again sends. An edit in between calls for a new preview. */
export function EventForm(props: EventFormProps) {
  const { form, event, owner, sending, grid, question, ask, commit } = useEventFields(props);
  const route = () => deliveryOf(event, owner);
  const outcome = usePreview(question ? event : null, route, question);
  // It goes where the preview said that it would.
  const send = () => commit(event, () => outcome.value ?? route());

  return (
    <Sheet
      title={form.title}
      onSubmit={outcome.value ? send : ask}
      onHurry={send}
      buttons={
        <>
          {!outcome.value && (
            <button type="button" title="Ctrl+Enter" aria-busy={sending.busy} onClick={send}>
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
      <AirstripGrid
        {...grid}
        explained={form.explained}
        problems={sending.problems.length ? sending.problems : outcome.problems}
      />
      <Outcome of={outcome.value} busy={outcome.busy} />
    </Sheet>
  );
}
