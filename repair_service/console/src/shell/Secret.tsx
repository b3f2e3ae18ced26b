import { useEffect, useRef, useState } from "preact/hooks";

/** A token or a link that has just been made, and cannot be shown again. */
export function Secret({ label, text }: { label: string; text: string }) {
  const box = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("Copy it now: it is shown only this once.");
  useEffect(() => {
    box.current?.scrollIntoView({ block: "nearest" });
  }, [text]);
  const copy = async () => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      setOutcome("This browser does not let the page copy. It is selected: copy it by hand.");
    }
  };
  return (
    <div ref={box} class="stack">
      <div class="row">
        <input ref={field} aria-label={label} value={text} readOnly style={{ flex: 1 }} />
        <button type="button" class="primary" onClick={copy}>
          Copy
        </button>
      </div>
      <p class="muted" role="status">
        {outcome}
      </p>
    </div>
  );
}
