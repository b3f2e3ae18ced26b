import type { Live } from "../model/days";
import { describe } from "../model/describe";
import { dayAndMonth } from "../model/time";
import { board } from "../state/board";
import { lastChanged } from "../state/changes";
import { pageDate } from "../state/present";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { Changes } from "./Changes";

/** The last repair, in each day that it touched. */
export function WhatChanged() {
  const days = lastChanged.value;
  const plan = days[0]?.plan;
  const causes = new Set(days.flatMap(causesOf));
  const named = board.value.some(({ date }) => date !== pageDate.value);
  const when = plan && (
    <span class="muted push">
      Version {plan.version} · <Time of={plan.as_of} />
    </span>
  );
  return (
    <Panel title="What changed" class="changed" tools={when}>
      <Scroll class="padded stack">
        <div aria-live="polite">
          {[...causes].map((cause) => (
            <p key={cause} class="lead">
              {cause}
            </p>
          ))}
        </div>
        {days.map(({ date, plan }) => (
          <div key={date} class="stack">
            {named && <p class="day-heading">In the plan of {dayAndMonth(date)}</p>}
            <Changes plan={plan} />
          </div>
        ))}
      </Scroll>
    </Panel>
  );
}

function causesOf(day: Live): string[] {
  if (day.plan.seq === 0) return ["The day as it was planned"];
  const seqs = new Set(day.plan.changes?.events.map(({ seq }) => seq));
  const causes = day.log.filter(({ seq }) => seqs.has(seq));
  return causes.map((entry) => describe(entry, day, pageDate.value));
}
