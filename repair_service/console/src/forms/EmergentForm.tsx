import type { DayEvent } from "../api/types";
import { Ranking } from "../side/Ranking";
import { versions } from "../state/live";
import { useAnswer } from "../ui/useAnswer";
import { AirstripGrid } from "./AirstripGrid";
import { rankCall } from "./calls";
import { deliveryOf } from "./routing";
import { Sheet } from "./Sheet";
import { type EventFormProps, useEventFields } from "./useEventFields";

const SHOWN_FIRST = 3;

/** Ranks the crews of every day for a call: the best few, then the rest, anew for each plan. */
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
    () => (question ? rankCall(call.request, at, SHOWN_FIRST) : null),
    [question, versions.value],
  );
  const hasMore = question > 0 && !ranking.busy && Boolean(ranking.value?.unranked?.length);
  const whole = useAnswer(
    () => (hasMore ? rankCall(call.request, at) : null),
    [question, versions.value, hasMore],
  );
  const fullest = (hasMore && !whole.busy && whole.value) || ranking.value;
  const options = question ? fullest : undefined;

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
          restFailed={whole.problems.length > 0}
          verb="Send"
          onChoose={(chosen, date) => commit(chosen, () => ({ dates: [date] }))}
        />
      )}
    </Sheet>
  );
}
