import {
  Armchair,
  ArrowDownToLine,
  ArrowRightToLine,
  Ban,
  Check,
  CircleAlert,
  CircleQuestionMark,
  Clock,
  Hourglass,
  Pin,
  Plane,
  StickyNote,
  TriangleAlert,
  Undo2,
} from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Request } from "../api/types";
import { keyOf, type Thing } from "../model/days";
import { type Ride, type Stage, slackMin } from "../model/rides";
import { duration } from "../model/time";
import { moved } from "../state/changes";
import { isSelected, select } from "../state/focus";
import { isMarked } from "../state/marks";
import { townOf } from "../state/places";
import { classes } from "../ui/element";
import { Fragile } from "../ui/Fragile";
import { LegTime } from "../ui/LegTime";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";

const TIGHT_MIN = 30;
const ICONS = {
  overdue: TriangleAlert,
  closed_airport: TriangleAlert,
  unserved: CircleAlert,
  pending: Hourglass,
  set_down: ArrowDownToLine,
  on_board: Plane,
  planned: Clock,
  delivered: Check,
  carried_over: ArrowRightToLine,
  cancelled: Ban,
} satisfies Record<Stage, unknown>;

export interface Line {
  date: string;
  /** As it stands for `ride`. */
  request: Request;
  ride?: Ride;
  /** The patient was set down, and this is the rest of the trip. */
  onward: boolean;
  stage: Stage;
  status: string;
  assumed: boolean;
  pinned: boolean;
}

export function RequestRow(line: Line) {
  const { date, request, ride, onward, stage, status, assumed, pinned } = line;
  const { id, origin, destination, priority, note } = request;
  const thing: Thing = { kind: "request", id, date };
  const [row, selected] = [useRef<HTMLTableRowElement>(null), isSelected(thing)];
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  const [Icon, slack] = [assumed ? CircleQuestionMark : ICONS[stage], slackMin(request, ride)];
  const arrives = ride?.legs.at(-1)?.to === destination;

  return (
    <tr ref={row} class={classes(stage, isMarked(thing) && "marked")} onClick={() => select(thing)}>
      <th scope="row">
        <Pick {...thing} /> {priority === "emergent" && <Tag tone="bad">Emergent</Tag>}
        {priority === "urgent" && <Tag tone="warn">Urgent</Tag>}
        {request.stretchers === 0 && <Sign of={Armchair} says="Seated" />}
        {request.return_of && <Sign of={Undo2} says={`Return trip of ${request.return_of}`} />}
        {note && <Sign of={StickyNote} says="Has a note" />}
      </th>
      {/* Chromium can miss a rule that rests on the class of a row that has just been moved. */}
      <td class={classes("stage", stage, assumed && "assumed")}>
        <span>
          <Icon /> {status}
        </span>{" "}
        <Fragile of={thing} />
      </td>
      <td title={`${townOf(origin)} → ${townOf(destination)}`}>
        {origin} <span class="muted">→</span> {destination}
        {onward && <small class="onward">onward ride</small>}
      </td>
      <td class="roomy muted">
        {townOf(origin)} → {townOf(destination)}
      </td>
      <td>
        {ride && <Pick kind="aircraft" id={ride.aircraft} date={date} />}{" "}
        {pinned && <Sign of={Pin} says="Pinned" />}
        {moved.value.has(keyOf(thing)) && (
          <i class="moved-mark" role="img" aria-label="Changed" title="Changed" />
        )}
      </td>
      <td>
        <LegTime of={ride?.legs[0]} end="takeoff" />
      </td>
      <td>
        <LegTime of={arrives ? ride.legs.at(-1) : undefined} end="landing" />
      </td>
      <td
        class={classes(
          "number",
          slack !== null && slack < TIGHT_MIN && (slack < 0 ? "bad-text" : "warn-text"),
        )}
      >
        {slack === null ? <span class="muted">–</span> : duration(slack)}
      </td>
    </tr>
  );
}

function Sign({ of: Icon, says }: { of: typeof Pin; says: string }) {
  return (
    <span class="muted" role="img" aria-label={says} title={says}>
      <Icon />
    </span>
  );
}
