import type { DayEvent } from "../api/types";
import { Ranking } from "../side/Ranking";
import { versions } from "../state/live";
import { useAnswer } from "../ui/useAnswer";
import { AirstripGrid } from "./AirstripGrid";
import { rankCall } from "./calls";
import { deliveryOf } from "./routing";
import { Sheet } from "./Sheet";
import { type EventFormProps, useEventFields } from "./useEventFields";

/** Ranks the crews of every day for a call. The ranking is worked out again for each new plan. */
export function EmergentForm(props: EventFormProps) {
  const { form, event, owner, sending, grid, question, ask, commit } = useEventFields(props);
  const { id, at, request } = event as Extract<DayEvent, { type: "option_chosen" }>;
  const call = {
    id,
    at,
    type: "request_added",
    request: { ...request, priority: "emergent" },
  } as const;
  const sendBest = () => commit(call, () => deliveryOf(call, owner, true));

  const ranking = useAnswer(
    () => (question ? rankCall(call.request, at) : null),
    [question, versions.value],
  );
  const options = question ? ranking.value : undefined;

  return (
    <Sheet
      title={form.title}
      onSubmit={ask}
      onHurry={sendBest}
      buttons={
        <>
          <button type="button" title="Ctrl+Enter" aria-busy={sending.busy} onClick={sendBest}>
            Send the best now
          </button>
          <button
            type="submit"
            class={options ? "" : "primary"}
            aria-busy={question > 0 && ranking.busy}
          >
            Rank aircraft {!options && <kbd aria-hidden>Enter</kbd>}
          </button>
        </>
      }
    >
      <AirstripGrid
        {...grid}
        problems={sending.problems.length ? sending.problems : ranking.problems}
      />
      {options && (
        <Ranking
          key={question}
          of={options}
          request={request}
          stale={ranking.busy}
          verb="Send"
          onChoose={(chosen, date) => commit(chosen, () => ({ dates: [date] }))}
        />
      )}
    </Sheet>
  );
}
