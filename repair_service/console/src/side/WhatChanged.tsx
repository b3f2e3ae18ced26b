import { describe } from "../model/describe";
import { shownPlan } from "../state/focus";
import type { Live } from "../state/live";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { Changes } from "./Changes";

export function WhatChanged({ day: { plan: latest, log } }: { day: Live }) {
  const plan = shownPlan.value ?? latest;
  const seqs = new Set(plan.changes?.events.map(({ seq }) => seq));
  const causes = log.filter(({ seq }) => seqs.has(seq));
  const when = (
    <span class="muted push">
      Version {plan.version} · <Time of={plan.as_of} />
    </span>
  );
  return (
    <Panel title="What changed" class="changed" tools={when}>
      <Scroll class="padded stack">
        <div aria-live="polite">
          {causes.map((entry) => (
            <p key={entry.seq} class="lead">
              {describe(entry, { plan, log })}
            </p>
          ))}
          {plan.seq === 0 && <p class="lead">The day as it was planned</p>}
        </div>
        <div class="stack">
          <Changes plan={plan} />
        </div>
      </Scroll>
    </Panel>
  );
}
