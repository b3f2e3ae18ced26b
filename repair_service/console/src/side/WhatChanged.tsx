import type { Live } from "../model/days";
import { describe } from "../model/describe";
import { dayAndMonth, instant } from "../model/time";
import { count } from "../model/words";
import { board } from "../state/board";
import { lastChanged } from "../state/changes";
import { pageDate } from "../state/present";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { Time } from "../ui/Time";
import { Changes } from "./Changes";
import { CostParts } from "./CostParts";
import { Hedges } from "./Hedges";

/** A round of weather reports may bring dozens, and the patients must stay in sight. */
const MOST_CAUSES = 4;

/** The last repair that was more than routine, in each day that it touched. */
export function WhatChanged() {
  const days = lastChanged.value;
  const plan = days[0]?.plan;
  const causes = [...new Set(days.flatMap(causesOf))];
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
          {causes.slice(0, MOST_CAUSES).map((cause) => (
            <p key={cause} class="lead">
              {cause}
            </p>
          ))}
          {causes.length > MOST_CAUSES && (
            <p class="muted">And {causes.length - MOST_CAUSES} more, in the history</p>
          )}
        </div>
        {days.map(({ date, plan }) => (
          <div key={date} class="stack">
            {named && <p class="day-heading">In the plan of {dayAndMonth(date)}</p>}
            <Changes plan={plan} />
            <Hedges plan={plan} />
            <CostParts plan={plan} />
          </div>
        ))}
        <Since days={days} />
      </Scroll>
    </Panel>
  );
}

/** The routine reports that have followed, and have left the change in place. */
function Since({ days }: { days: Live[] }) {
  const reports = days.flatMap((day) =>
    day.log
      .filter(({ seq }) => day.lastChange.seq < seq && seq <= day.plan.seq)
      .map((entry) => ({ day, entry })),
  );
  const last = reports.sort((a, b) => instant(a.entry.at) - instant(b.entry.at)).at(-1);
  if (!last) return null;
  return (
    <p class="since">
      Since <Time of={days[0]?.lastChange.as_of} />, only {count(reports.length, "routine report")}.
      <br />
      {describe(last.entry, last.day, pageDate.value)}
    </p>
  );
}

function causesOf(day: Live): string[] {
  if (day.lastChange.seq === 0) return ["The day as it was planned"];
  const seqs = new Set(day.plan.changes?.events.map(({ seq }) => seq));
  const causes = day.log.filter(({ seq }) => seqs.has(seq));
  if (!causes.length) return ["Planned again as time passed"];
  return causes.map((entry) => describe(entry, day, pageDate.value));
}
