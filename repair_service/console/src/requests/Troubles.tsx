import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Plan } from "../api/types";
import { canReport, propose } from "../forms/report";
import { describe } from "../model/describe";
import { sentence, spoken } from "../model/words";
import { page } from "../state/address";
import { select, visiting } from "../state/focus";

/** Unserved requests and alerts, each with its reason and its remedy. */
export function Troubles({ plan, only }: { plan: Plan; only?: string }) {
  const troubles = [
    ...plan.unserved.map((each) => ({ ...each, aircraft: null, kind: "unserved" })),
    ...plan.alerts,
  ].filter(({ request }) => !only || request === only);
  if (!troubles.length) return null;
  const mayAct = canReport() && !visiting.value && page.value === "live";

  return (
    <ul class="troubles" aria-label="Unserved requests and alerts">
      {troubles.map(({ kind, request, aircraft, message, remedy }) => (
        <li key={kind + request + message} class={kind === "unserved" ? "bad" : "warn"}>
          {kind === "unserved" ? <CircleAlert /> : <TriangleAlert />}
          <p>
            <button
              type="button"
              class="pick"
              disabled={!request && !aircraft}
              onClick={() => select(request ? "request" : "aircraft", request ?? aircraft ?? "")}
            >
              {sentence(`${request ?? aircraft ?? ""} ${spoken(kind).toLowerCase()}`.trim())}.
            </button>{" "}
            {message}
          </p>
          {remedy && mayAct && (
            <button
              type="button"
              class="small"
              title={describe(remedy, { plan, log: [] })}
              onClick={() => propose("Remedy", remedy)}
            >
              Remedy
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
