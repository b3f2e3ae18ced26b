import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { answer, api, on } from "../api/client";
import type { Schemas } from "../api/types";
import { canReport } from "../forms/report";
import { count } from "../model/words";
import { page } from "../state/address";
import { board, mainDay } from "../state/board";
import { closeTask, selection, task } from "../state/focus";
import { airportsOf, townOf } from "../state/places";
import { confirmWith } from "../state/toast";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { useAction } from "../ui/useAction";
import { CategoryTag } from "./AirportWeather";
import { CATEGORIES } from "./categories";
import { FeedWords } from "./Feed";
import { ageOf, conditionsAt, inUse, isStale, takeWeather, weather } from "./reports";
import "./weather.css";

export function mayOpenReports(): boolean {
  return canReport() || (page.value === "live" && inUse.value);
}

export function openReports() {
  task.value = <ReportsPanel />;
}

/** Where reports are pasted, with what is known of every airport. */
function ReportsPanel() {
  return (
    <Panel title="Weather reports" class="task" onClose={closeTask}>
      <Scroll class="padded stack">
        {canReport() && <Paste />}
        <Sources />
        <Airports />
      </Scroll>
    </Panel>
  );
}

function Paste() {
  const [text, setText] = useState("");
  const [received, setReceived] = useState<Schemas["ReportsReceived"]>();
  const [box, { run, busy, problems }] = [useRef<HTMLTextAreaElement>(null), useAction()];
  // On a touch screen the keyboard would cover the airports.
  useLayoutEffect(() => {
    if (matchMedia("(hover: hover)").matches) box.current?.focus();
  }, []);

  async function send() {
    const [form, date] = [task.value, mainDay.value?.date ?? ""];
    setReceived(undefined);
    const call = api.POST("/api/days/{date}/weather/reports", { ...on(date), body: { text } });
    const outcome = await answer(call);
    takeWeather(date, outcome.weather);
    if (outcome.problems.length) return setReceived(outcome);
    confirmWith(receipt(outcome));
    if (task.value === form) closeTask();
  }

  return (
    <form
      class="stack"
      onSubmit={(submit) => {
        submit.preventDefault();
        run(send);
      }}
    >
      <div class="field">
        <label for="pasted-reports">Paste METARs, TAFs or FB bulletins</label>
        <textarea
          ref={box}
          id="pasted-reports"
          class="raw"
          spellcheck={false}
          value={text}
          onInput={(input) => setText(input.currentTarget.value)}
          onKeyDown={(press) => {
            if (press.key !== "Enter" || press.shiftKey) return;
            press.preventDefault();
            run(send);
          }}
        />
      </div>
      <Problems of={problems} />
      {received && <p role="status">{receipt(received)} Some of the text was not used:</p>}
      <Problems warning of={received?.problems ?? []} />
      <button type="submit" class="primary push" aria-busy={busy}>
        Read <kbd aria-hidden>Enter</kbd>
      </button>
    </form>
  );
}

function receipt({ read, new: fresh, weather }: Schemas["ReportsReceived"]): string {
  const waiting = weather.proposals.length;
  const outcome = waiting ? ` ${count(waiting, "proposal")} to decide.` : "";
  return `Read ${count(read, "report")}, ${fresh} new.${outcome}`;
}

function Sources() {
  if (!weather.value) return null;
  const { feed, winds, automatic } = weather.value;
  return (
    <div class="muted">
      <p>{feed.state === "off" ? feed.message : <FeedWords of={feed} />}</p>
      {automatic && <p>Changes are applied without asking.</p>}
      {winds && (
        <p class={isStale(winds) ? "warn-text" : ""}>
          The latest winds aloft are for <Time of={winds.from} /> – <Time of={winds.until} />
          {isStale(winds) && ", which is past"}.
        </p>
      )}
    </div>
  );
}

/** Those on the map, the worst first. */
function Airports() {
  const order = Object.keys(CATEGORIES);
  const known = airportsOf(board.value)
    .flatMap(({ code }) => conditionsAt(code) ?? [])
    .sort(
      (a, b) =>
        order.indexOf(a.category) - order.indexOf(b.category) || a.airport.localeCompare(b.airport),
    );
  const show = (id: string) => {
    selection.value = { kind: "airport", id };
    closeTask();
  };
  if (!known.length) return null;
  return (
    <ol class="airports" aria-label="Airports">
      {known.map(({ airport, category, metar }) => (
        <li key={airport}>
          <button type="button" onClick={() => show(airport)}>
            <CategoryTag of={category} /> <b>{airport}</b> <span>{townOf(airport)}</span>{" "}
            <small>{metar ? ageOf(metar) : "No report"}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}
