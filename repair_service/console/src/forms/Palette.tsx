import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { keyOf, type Thing } from "../model/days";
import { board } from "../state/board";
import { closeTask, selection } from "../state/focus";
import { nameOf } from "../state/names";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { FORMS, type ReportType } from "./catalogue";
import { legDue } from "./choices";
import { type Match, matches } from "./matching";
import { ONLY_TO } from "./parts";
import { report } from "./report";

/** Every form, found by a few letters. It starts from what is named, or else selected. */
export function Palette() {
  const [text, setText] = useState("");
  const search = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => search.current?.focus(), []);
  const found = matches(text, board.value);

  return (
    <Panel title="Report" class="task" onClose={closeTask}>
      <form
        class="padded"
        onSubmit={(submit) => {
          submit.preventDefault();
          if (found[0]) open(found[0]);
        }}
      >
        <input
          ref={search}
          type="text"
          aria-label="What happened?"
          placeholder="What happened? Such as fog, or an aircraft and late"
          value={text}
          onInput={(input) => setText(input.currentTarget.value)}
        />
      </form>
      <Scroll class="menu">
        {found.map((match, place) => (
          <button
            key={`${match.type} ${match.thing && keyOf(match.thing)}`}
            type="button"
            onClick={() => open(match)}
          >
            {titleOf(match)}
            {place === 0 && <kbd aria-hidden>Enter</kbd>}
          </button>
        ))}
        {!found.length && <p class="empty">No form, aircraft or request has those words.</p>}
      </Scroll>
    </Panel>
  );
}

function titleOf({ type, thing }: Match): string {
  const name = thing && nameOf(thing);
  return type ? [name, FORMS[type].title].filter(Boolean).join(": ") : `Show ${name}`;
}

function open({ type, thing = selection.value ?? undefined }: Match) {
  if (type) return report(type, thing && about(thing, type), thing?.date);
  selection.value = thing ?? null;
  closeTask();
}

function about(thing: Thing, type: ReportType): object {
  const { kind, id } = thing;
  const end = FORMS[type].fields[0]?.reports;
  if (kind === "aircraft" && end) return { leg: legDue(thing, end)?.id };
  // A closure is for every aircraft, whichever happens to be selected.
  if (kind === "aircraft" && FORMS[type].fields.includes(ONLY_TO)) return {};
  return { [kind]: id, [`${kind}s`]: [id, ""] };
}
