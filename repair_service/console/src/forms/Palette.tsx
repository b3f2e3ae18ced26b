import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { closeTask, selection } from "../state/focus";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { FORMS, type ReportType } from "./catalogue";
import { report } from "./report";

/** Every form, found by a few letters. It starts from whatever is selected. */
export function Palette() {
  const [text, setText] = useState("");
  const search = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => search.current?.focus(), []);

  const words = text.toLowerCase().split(/\s+/);
  const found = (Object.keys(FORMS) as ReportType[]).filter((type) =>
    words.every((word) => `${FORMS[type].title.toLowerCase()} ${type}`.includes(word)),
  );

  function open(type: ReportType | undefined) {
    const { kind, id, date } = selection.value ?? {};
    if (type) report(type, kind ? { [kind]: id, [`${kind}s`]: [id, ""] } : {}, date);
  }

  return (
    <Panel title="Report" class="task" onClose={closeTask}>
      <form
        class="padded"
        onSubmit={(submit) => {
          submit.preventDefault();
          open(found[0]);
        }}
      >
        <input
          ref={search}
          type="text"
          aria-label="What happened?"
          placeholder="What happened?"
          value={text}
          onInput={(input) => setText(input.currentTarget.value)}
        />
      </form>
      <Scroll class="menu">
        {found.map((type, place) => (
          <button key={type} type="button" onClick={() => open(type)}>
            {FORMS[type].title}
            {place === 0 && <kbd aria-hidden>Enter</kbd>}
          </button>
        ))}
        {!found.length && <p class="empty">No form has those words.</p>}
      </Scroll>
    </Panel>
  );
}
