import { useState } from "preact/hooks";
import { answer, api, on } from "../api/client";
import type { DayEvent } from "../api/types";
import { Ranking } from "../side/Ranking";
import { live } from "../state/live";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";
import { FieldGrid } from "./FieldGrid";
import { Sheet } from "./Sheet";
import { send } from "./sending";
import { type EventFormProps, useEventFields } from "./useEventFields";

type Call = Extract<DayEvent, { type: "request_added" }>;

/** Ranks the aircraft for a call. The ranking is worked out again for each new plan. */
export function EmergentForm(props: EventFormProps) {
  const { form, fields, values, change, missing, event } = useEventFields(props);
  const { id, at, request } = event as Call;
  const call: Call = {
    id,
    at,
    type: "request_added",
    request: { ...request, priority: "emergent" },
  };
  const [asked, setAsked] = useState({ text: "", attempt: 0 });
  const current = asked.text === JSON.stringify(call);
  const sending = useAction();

  const body = { request: call.request, at };
  const ranking = useAnswer(
    () =>
      current
        ? answer(api.POST("/api/days/{date}/options", { ...on(props.day.day.date), body }))
        : null,
    [current, asked, live.value?.plan.version],
  );
  const options = current ? ranking.value : undefined;

  function ifComplete(act: () => void) {
    sending.setProblems(missing);
    if (!missing.length) act();
  }
  const rank = () =>
    ifComplete(() => setAsked({ text: JSON.stringify(call), attempt: asked.attempt + 1 }));
  const commit = (chosen: DayEvent) => ifComplete(() => sending.run(() => send({ ...chosen, id })));

  return (
    <Sheet
      title={form.title}
      onSubmit={rank}
      onHurry={() => commit(call)}
      buttons={
        <>
          <button
            type="button"
            title="Ctrl+Enter"
            aria-busy={sending.busy}
            onClick={() => commit(call)}
          >
            Send the best now
          </button>
          <button
            type="submit"
            class={options ? "" : "primary"}
            aria-busy={current && ranking.busy}
          >
            Rank aircraft {!options && <kbd aria-hidden>Enter</kbd>}
          </button>
        </>
      }
    >
      <FieldGrid
        fields={fields}
        values={values}
        problems={sending.problems.length ? sending.problems : ranking.problems}
        onChange={change}
      />
      {options && (
        <Ranking
          key={asked.attempt}
          of={options}
          request={call.request}
          stale={ranking.busy}
          verb="Send"
          onChoose={commit}
        />
      )}
    </Sheet>
  );
}
