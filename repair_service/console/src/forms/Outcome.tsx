import { useEffect, useRef } from "preact/hooks";
import type { Plan } from "../api/types";
import { Changes } from "../side/Changes";
import { live } from "../state/live";
import { Problems } from "../ui/Problems";

/** What a preview would change, with the trouble that it would add. */
export function Outcome({ plan, busy }: { plan: Plan | undefined; busy: boolean }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    box.current?.scrollIntoView({ block: "nearest" });
  }, [!plan, !plan && busy]);
  if (!plan && !busy) return null;

  const troubles = (of?: Plan) => [...(of?.unserved ?? []), ...(of?.alerts ?? [])];
  const known = new Set(troubles(live.value?.plan).map(({ message }) => message));
  const added = troubles(plan).filter(({ message }) => !known.has(message));
  return (
    <div ref={box} class="outcome stack" aria-busy={busy} role="status">
      <h3>{busy ? "Working it out…" : "If you send this"}</h3>
      <Problems warning of={added.map(({ message }) => ({ field: "", message }))} />
      {plan && <Changes plan={plan} />}
    </div>
  );
}
