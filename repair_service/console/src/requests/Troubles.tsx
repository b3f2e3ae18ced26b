import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Schemas } from "../api/types";
import { canReport, propose } from "../forms/report";
import type { Live } from "../model/days";
import { describe } from "../model/describe";
import { DOUBT_NAMES } from "../model/legs";
import { emergentIn, isCarriedOver } from "../model/rides";
import { select, visiting } from "../state/focus";
import { nameOf } from "../state/names";
import { urgentOffer } from "../state/nightly";
import { pageDate } from "../state/present";
import { headlineOf, subjectOf } from "../telling/alarms";
import { OwnDay } from "../ui/OwnDay";
import { Landing } from "./Landing";
import { Offer } from "./Offer";

/** An alert, or an unserved request in the same form. */
type Trouble = Schemas["Alert"];
const BLANK = { aircraft: null, leg: null, minutes: null, causes: [], alternates: [] };

interface Props {
  days: Live[];
  only?: { kind: "request" | "aircraft" | "leg"; id: string };
}

/** Unserved requests and alerts, the gravest first, each with its reason and its remedy. */
export function Troubles({ days, only }: Props) {
  const lines = days
    .flatMap((day) => {
      const unserved = day.plan.unserved
        .filter((each) => only || !isCarriedOver(each))
        .map((each): Trouble => ({ ...BLANK, ...each, kind: "unserved" }));
      return [...unserved, ...day.plan.alerts].map((trouble) => ({ day, trouble }));
    })
    .filter(({ trouble }) => !only || trouble[only.kind] === only.id)
    .sort((a, b) => gravity(b.trouble, b.day) - gravity(a.trouble, a.day));
  if (!lines.length) return null;
  // A forecast may raise many of these, and they must not bury what is certain.
  const risks = lines.filter(({ trouble }) => trouble.kind === "weather_risk");
  const folded = !only && risks.length > 1 ? risks : [];
  const exposed = folded.flatMap(({ day, trouble }) => subjectOf(trouble, day.date) ?? []);
  return (
    <ul class="troubles" aria-label="Unserved requests and alerts">
      {lines.filter((line) => !folded.includes(line)).map(drawn)}
      {folded.length > 0 && (
        <li class="warn folded">
          <details>
            <summary>
              {folded.length} takeoffs and landings are at risk from weather:{" "}
              {[...new Set(exposed.map(nameOf))].join(", ")}
            </summary>
            <ul class="troubles">{folded.map(drawn)}</ul>
          </details>
        </li>
      )}
    </ul>
  );
}

function drawn({ day, trouble }: { day: Live; trouble: Trouble }) {
  const key = day.date + trouble.kind + trouble.request + trouble.message;
  return <TroubleLine key={key} {...{ day, trouble }} />;
}

/** An aircraft that is unaccounted for, then an emergent patient, then anyone unserved. */
function gravity({ kind, request }: Trouble, day: Live): number {
  if (kind in DOUBT_NAMES) return 4;
  return (emergentIn(day).has(request ?? "") ? 2 : 0) + (kind === "unserved" ? 1 : 0);
}

function TroubleLine({ day, trouble }: { day: Live; trouble: Trouble }) {
  const [{ date }, { kind, request, message, remedy }] = [day, trouble];
  const offer = kind === "unserved" && urgentOffer(date, request ?? "");
  const [thing, doubt] = [subjectOf(trouble, date), kind in DOUBT_NAMES];
  const [grave, actionable] = [doubt || kind === "unserved", canReport() && !visiting.value];
  return (
    <li class={grave ? "bad" : "warn"}>
      {grave ? <CircleAlert /> : <TriangleAlert />}
      <p>
        <button type="button" class="pick" disabled={!thing} onClick={() => thing && select(thing)}>
          {headlineOf(kind, thing)}.
        </button>{" "}
        {message}
        <OwnDay date={date} />
      </p>
      {remedy && actionable && !doubt && (
        <button
          type="button"
          class="small"
          title={describe(remedy, day, pageDate.value)}
          onClick={() => propose("Remedy", remedy, [date])}
        >
          Remedy
        </button>
      )}
      {doubt && actionable && <Landing day={day} alert={trouble} />}
      {offer && !visiting.value && <Offer of={offer} />}
    </li>
  );
}
