import { Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, api } from "../api/client";
import type { LogEntry, PlanSummary } from "../api/types";
import { canReport, propose } from "../forms/report";
import { newEventId } from "../forms/sending";
import { describe } from "../model/describe";
import { amount, count, proof } from "../model/words";
import { shownPlan, visiting } from "../state/focus";
import type { Live } from "../state/live";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { useAction } from "../ui/useAction";

const PAGE = 100;

/** Events and the versions that followed them, newest first. */
export function History({ day }: { day: Live }) {
  const [most, setMost] = useState(PAGE);
  const opening = useAction();
  const lines = [...day.log, ...day.versions].sort((a, b) => a.seq - b.seq).reverse();

  async function show(version: number) {
    const params = { path: { date: day.day.date, version } };
    const plan = await answer(api.GET("/api/days/{date}/plans/{version}", { params }));
    visiting.value = version >= day.plan.version ? null : { plan, why: "past" };
  }

  return (
    <Panel
      title="History"
      class="history"
      tools={<span class="muted push">{count(day.log.length, "event")}</span>}
    >
      <Problems of={opening.problems} />
      <Scroll>
        <ol>
          {lines
            .slice(0, most)
            .map((line) =>
              "sender" in line ? (
                <EventLine key={`e${line.seq}`} entry={line} day={day} />
              ) : (
                <VersionLine
                  key={line.version}
                  summary={line}
                  onShow={() => opening.run(() => show(line.version))}
                />
              ),
            )}
        </ol>
        {lines.length > most && (
          <button type="button" class="quiet" onClick={() => setMost(most + PAGE)}>
            Show older
          </button>
        )}
      </Scroll>
    </Panel>
  );
}

function EventLine({ entry, day }: { entry: LogEntry; day: Live }) {
  const text = describe(entry, day);
  const undo = () =>
    propose("Undo", { id: newEventId(), type: "event_retracted", event: entry.id });
  return (
    <li class="event">
      <Time of={entry.at} />
      <p>
        {entry.retracted_by ? <s>{text}</s> : text}{" "}
        <small>
          by {entry.sender}
          {entry.retracted_by && ", undone"}
          {entry.seq > day.plan.seq && ", being repaired"}
        </small>
      </p>
      {canReport() && !entry.retracted_by && entry.type !== "event_retracted" && (
        <button type="button" class="icon" aria-label={`Undo: ${text}`} title="Undo" onClick={undo}>
          <Undo2 />
        </button>
      )}
    </li>
  );
}

function VersionLine({ summary, onShow }: { summary: PlanSummary; onShow(): void }) {
  const { version, cost, unserved, final } = summary;
  return (
    <li class="version">
      <button
        type="button"
        title={proof(summary)}
        aria-current={shownPlan.value?.version === version}
        onClick={onShow}
      >
        Version {version} · cost {amount(cost)} · {unserved} unserved
        {!final && " · before the proof"}
      </button>
    </li>
  );
}
