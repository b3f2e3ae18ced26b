import { answer, api } from "../api/client";
import type { Request } from "../api/types";
import { dated } from "../forms/calls";
import { propose } from "../forms/report";
import { closeTask } from "../state/focus";
import { days } from "../state/live";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAnswer } from "../ui/useAnswer";
import { Ranking } from "./Ranking";

export function WhyNot({ request, date }: { request: Request; date: string }) {
  const params = { path: { date }, query: { request: request.id } };
  const { value, problems, busy } = useAnswer(
    () => answer(api.GET("/api/days/{date}/why-not", { params })),
    [days.value[date]?.plan.version],
  );
  const remedy = value?.unserved?.remedy;
  return (
    <Panel title={`Why not another aircraft for ${request.id}?`} class="task" onClose={closeTask}>
      <Scroll class="padded stack">
        <Problems of={problems} />
        {busy && !value && <p class="muted">Trying each aircraft…</p>}
        {value && (
          <p class="muted">
            {value.serving ? `${value.serving} has it now.` : value.unserved?.message}
          </p>
        )}
        {remedy && (
          <button type="button" onClick={() => propose("Remedy", remedy, [date])}>
            Remedy
          </button>
        )}
        {value && (
          <Ranking
            of={dated(value, date)}
            request={request}
            stale={busy}
            verb="Pin to"
            onChoose={(event) => propose("Pin a request", event, [date])}
          />
        )}
      </Scroll>
    </Panel>
  );
}
