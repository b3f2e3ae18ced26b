import { answer, api, on } from "../api/client";
import type { DayEvent } from "../api/types";
import { Ranking } from "../side/Ranking";
import { date } from "../state/address";
import { live } from "../state/live";
import { useAnswer } from "../ui/useAnswer";
import { FieldGrid } from "./FieldGrid";
import { Sheet } from "./Sheet";
import { type EventFormProps, useEventFields } from "./useEventFields";

/** Ranks the aircraft for a call. The ranking is worked out again for each new plan. */
export function EmergentForm(props: EventFormProps) {
  const { form, event, sending, grid, question, ask, commit } = useEventFields(props);
  const { id, at, request } = event as Extract<DayEvent, { type: "option_chosen" }>;
  const body = { at, request: { ...request, priority: "emergent" as const } };
  const sendBest = () => commit({ id, type: "request_added", ...body });

  const ranking = useAnswer(
    () =>
      question ? answer(api.POST("/api/days/{date}/options", { ...on(date.value), body })) : null,
    [question, live.value?.plan.version],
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
      <FieldGrid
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
          onChoose={commit}
        />
      )}
    </Sheet>
  );
}
