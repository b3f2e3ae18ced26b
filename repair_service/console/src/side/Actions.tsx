import type { ComponentChildren } from "preact";
import type { ReportType } from "../forms/catalogue";
import { canReport, report } from "../forms/report";

interface Props {
  about: object;
  /** The day that owns the thing. */
  date?: string;
  /** Each event's label. One that does not apply now is false. */
  offer: Partial<Record<ReportType, string | false | undefined>>;
  children?: ComponentChildren;
}

/** The events that concern one thing. A viewer sees none. */
export function Actions({ about, date, offer, children }: Props) {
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
              onClick={() => report(type as ReportType, about, date)}
            >
              {label}
            </button>
          ),
      )}
      {children}
    </div>
  );
}
