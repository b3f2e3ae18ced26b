import { useLayoutEffect, useRef } from "preact/hooks";
import type { DayEvent } from "../api/types";
import { describe } from "../model/describe";
import { live } from "../state/live";
import { Problems } from "../ui/Problems";
import { useAction } from "../ui/useAction";
import { Outcome } from "./Outcome";
import { Sheet } from "./Sheet";
import { send } from "./sending";
import { usePreview } from "./usePreview";

/** An event that needs no typing, with what it would do. */
export function Proposal({ title, event }: { title: string; event: DayEvent }) {
  const [outcome, sending] = [usePreview(event), useAction()];
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => button.current?.focus(), []);
  return (
    <Sheet
      title={title}
      onSubmit={() => sending.run(() => send(event))}
      buttons={
        <button ref={button} type="submit" class="primary" aria-busy={sending.busy}>
          Send
        </button>
      }
    >
      <p class="lead">{live.value && describe(event, live.value)}</p>
      <Problems of={sending.problems.length ? sending.problems : outcome.problems} />
      <Outcome plan={outcome.value} busy={outcome.busy} />
    </Sheet>
  );
}
