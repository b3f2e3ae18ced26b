import { Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import { answer, api } from "../api/client";
import type { LogEntry, PlanSummary } from "../api/types";
import { mayBeUndone } from "../forms/catalogue";
import { canReport, propose } from "../forms/report";
import { newEventId } from "../forms/sending";
import { datesHolding, isCopy } from "../model/copies";
import type { Live } from "../model/days";
import { describe } from "../model/describe";
import { instant, weekday } from "../model/time";
import { count, money } from "../model/words";
import { board, dayOn } from "../state/board";
import { visiting } from "../state/focus";
import { currencyOf, days, presentDays } from "../state/live";
import { pageDate } from "../state/present";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { useAction } from "../ui/useAction";

const PAGE = 100;

interface Line {
  day: Live;
  item: LogEntry | PlanSummary;
  /** When the version was published that first included it. */
  published: number;
}

/** Events and the versions that followed them, of every day on the board, newest first. */
export function History() {
  const [most, setMost] = useState(PAGE);
  const opening = useAction();
  const lines = merged(board.value.flatMap(({ date }) => days.value[date] ?? []));
  const events = lines.filter(({ item }) => "sender" in item).length;

  async function show({ date, plan: latest }: Live, version: number) {
    const params = { path: { date, version } };
    const plan = await answer(api.GET("/api/days/{date}/plans/{version}", { params }));
    visiting.value = version >= latest.version ? null : { plans: [plan], why: "past" };
  }

  return (
    <Panel
      title="History"
      class="history"
      tools={<span class="muted push">{count(events, "event")}</span>}
    >
      <Problems of={opening.problems} />
      <Scroll>
        <ol>
          {lines
            .slice(0, most)
            .map(({ day, item }) =>
              "sender" in item ? (
                <EventLine key={`${day.date} event ${item.seq}`} entry={item} day={day} />
              ) : (
                <VersionLine
                  key={`${day.date} version ${item.version}`}
                  summary={item}
                  date={day.date}
                  onShow={() => opening.run(() => show(day, item.version))}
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

/** An event that went to several days is listed once. */
function merged(days: Live[]): Line[] {
  const lines = days.flatMap((day, place) => {
    const earlier = new Map(days.slice(0, place).flatMap(({ log }) => log.map((e) => [e.id, e])));
    const log = day.log.filter((entry) => !isCopy(entry, earlier.get(entry.id)));
    return [...log, ...day.versions]
      .sort((a, b) => a.seq - b.seq)
      .map((item) => {
        const version = "sender" in item ? day.versions.find(({ seq }) => seq >= item.seq) : item;
        return { day, item, published: version ? instant(version.published_at) : Number.MAX_VALUE };
      });
  });
  return lines.sort((a, b) => a.published - b.published).reverse();
}

function EventLine({ entry, day }: { entry: LogEntry; day: Live }) {
  const text = describe(entry, day, pageDate.value);
  const undo = () =>
    propose(
      "Undo",
      { id: newEventId(), type: "event_retracted", event: entry.id },
      datesHolding(presentDays.value, entry.id, day.date),
    );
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
      {canReport() && mayBeUndone(entry) && (
        <button type="button" class="icon" aria-label={`Undo: ${text}`} title="Undo" onClick={undo}>
          <Undo2 />
        </button>
      )}
    </li>
  );
}

function VersionLine(props: { summary: PlanSummary; date: string; onShow(): void }) {
  const { summary, date, onShow } = props;
  const { version, cost, unserved, final } = summary;
  return (
    <li class="version">
      <button type="button" aria-current={dayOn(date)?.plan.version === version} onClick={onShow}>
        {board.value.length > 1 && `${weekday(date)} · `}
        Version {version} · cost {money(cost, currencyOf(date))} · {unserved} unserved
        {!final && " · before the proof"}
      </button>
    </li>
  );
}
