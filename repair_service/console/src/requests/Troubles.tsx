import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Schemas } from "../api/types";
import { canReport, propose } from "../forms/report";
import type { Live, Thing } from "../model/days";
import { describe } from "../model/describe";
import { isCarriedOver } from "../model/rides";
import { dayAndMonth } from "../model/time";
import { alertName, sentence } from "../model/words";
import { select, visiting } from "../state/focus";
import { nameOf } from "../state/names";
import { urgentOffer } from "../state/nightly";
import { pageDate } from "../state/present";
import { Offer } from "./Offer";

type Trouble = Pick<Schemas["Alert"], "kind" | "request" | "aircraft" | "message" | "remedy">;

/** Unserved requests and alerts, each with its reason and its remedy. */
export function Troubles({ days, only }: { days: Live[]; only?: string }) {
  const unserved = days.flatMap((day) =>
    day.plan.unserved
      .filter((each) => only || !isCarriedOver(each))
      .map((each) => ({ day, trouble: { ...each, aircraft: null, kind: "unserved" } })),
  );
  const alerts = days.flatMap((day) => day.plan.alerts.map((trouble) => ({ day, trouble })));
  const lines = [...unserved, ...alerts].filter(({ trouble }) => !only || trouble.request === only);
  if (!lines.length) return null;
  return (
    <ul class="troubles" aria-label="Unserved requests and alerts">
      {lines.map(({ day, trouble }) => (
        <TroubleLine
          key={day.date + trouble.kind + trouble.request + trouble.message}
          {...{ day, trouble }}
        />
      ))}
    </ul>
  );
}

function TroubleLine({ day, trouble }: { day: Live; trouble: Trouble }) {
  const [{ date }, { kind, request, aircraft, message, remedy }] = [day, trouble];
  const id = request ?? aircraft;
  const offer = kind === "unserved" && urgentOffer(date, request ?? "");
  const thing: Thing | null = id ? { kind: request ? "request" : "aircraft", id, date } : null;
  return (
    <li class={kind === "unserved" ? "bad" : "warn"}>
      {kind === "unserved" ? <CircleAlert /> : <TriangleAlert />}
      <p>
        <button type="button" class="pick" disabled={!thing} onClick={() => thing && select(thing)}>
          {sentence(`${thing ? nameOf(thing) : ""} ${alertName(kind)}`.trim())}.
        </button>{" "}
        {message}
        {/* The message counts its bare times from its own day. */}
        {date !== pageDate.value && <small> (Plan of {dayAndMonth(date)})</small>}
      </p>
      {remedy && canReport() && !visiting.value && (
        <button
          type="button"
          class="small"
          title={describe(remedy, day, pageDate.value)}
          onClick={() => propose("Remedy", remedy, [date])}
        >
          Remedy
        </button>
      )}
      {offer && !visiting.value && <Offer of={offer} />}
    </li>
  );
}
