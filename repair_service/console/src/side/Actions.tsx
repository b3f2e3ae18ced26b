import type { ComponentChildren } from "preact";
import type { EventType } from "../api/types";
import { canReport, report } from "../forms/report";

interface Props {
  about: object;
  /** Each event's label. One that does not apply now is false. */
  offer: Partial<Record<EventType, string | false | undefined>>;
  children?: ComponentChildren;
}

/** The events that concern one thing. A viewer sees none. */
export function Actions({ about, offer, children }: Props) {
  if (!canReport()) return null;
  return (
    <div class="row wrap">
      {Object.entries(offer).map(
        ([type, label]) =>
          label && (
            <button
              key={type}
              type="button"
              class="small"
              onClick={() => report(type as EventType, about)}
            >
              {label}
            </button>
          ),
      )}
      {children}
    </div>
  );
}
