import { useState } from "preact/hooks";

/** A button for what cannot be undone. It takes a second press. */
export function Confirm(props: { verb: string; what: string; onConfirm(): void }) {
  const [asking, setAsking] = useState(false);
  const label = asking ? `Really ${props.verb.toLowerCase()}?` : props.verb;
  return (
    <button
      type="button"
      class={asking ? "small emergent" : "small"}
      aria-label={`${label} ${props.what}`}
      onBlur={() => setAsking(false)}
      onClick={() => {
        setAsking(!asking);
        if (asking) props.onConfirm();
      }}
    >
      {label}
    </button>
  );
}
