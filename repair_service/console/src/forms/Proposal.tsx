import { useLayoutEffect, useRef } from "preact/hooks";
import type { DayEvent } from "../api/types";
import { describe } from "../model/describe";
import { days } from "../state/live";
import { pageDate } from "../state/present";
import { Problems } from "../ui/Problems";
import { useAction } from "../ui/useAction";
import { Outcome } from "./Outcome";
import { toDates } from "./routing";
import { Sheet } from "./Sheet";
import { send } from "./sending";
import { usePreview } from "./usePreview";

interface Props {
  title: string;
  event: DayEvent;
  dates: string[];
}

/** An event that needs no typing, with what it would do. */
export function Proposal({ title, event, dates }: Props) {
  const [route, day] = [() => toDates(dates), days.value[dates[0] ?? ""]];
  const [outcome, sending] = [usePreview(event, route), useAction()];
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => button.current?.focus(), []);
  return (
    <Sheet
      title={title}
      onSubmit={() => sending.run(() => send(event, route))}
      buttons={
        <button ref={button} type="submit" class="primary" aria-busy={sending.busy}>
          Send
        </button>
      }
    >
      <p class="lead">{day && describe(event, day, pageDate.value)}</p>
      <Problems of={sending.problems.length ? sending.problems : outcome.problems} />
      <Outcome of={outcome.value} busy={outcome.busy} />
    </Sheet>
  );
}
