import {
  Armchair,
  ArrowDownToLine,
  ArrowRightToLine,
  Ban,
  Check,
  CircleAlert,
  Clock,
  Hourglass,
  Pin,
  Plane,
  StickyNote,
  Undo2,
} from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Request } from "../api/types";
import { keyOf, type Thing } from "../model/days";
import { type Ride, type Stage, slackMin } from "../model/rides";
import { duration } from "../model/time";
import { spoken } from "../model/words";
import { moved } from "../state/changes";
import { isSelected, select } from "../state/focus";
import { isMarked } from "../state/marks";
import { townOf } from "../state/places";
import { classes } from "../ui/element";
import { Pick } from "../ui/Pick";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";

const TIGHT_MIN = 30;
const ICONS = {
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
  request: Request;
  ride?: Ride;
  stage: Stage;
  pinned: boolean;
}

export function RequestRow({ date, request, ride, stage, pinned }: Line) {
  const { id, origin, destination, priority, note } = request;
  const thing: Thing = { kind: "request", id, date };
  const [row, selected] = [useRef<HTMLTableRowElement>(null), isSelected(thing)];
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  const [Icon, slack] = [ICONS[stage], slackMin(request, ride)];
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
      <td class={`stage ${stage}`}>
        <Icon /> {spoken(stage)}
      </td>
      <td title={`${townOf(origin)} → ${townOf(destination)}`}>
        {origin} <span class="muted">→</span> {destination}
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
        <Time of={ride?.pickup} at={origin} />
      </td>
      <td>
        <Time of={arrives ? ride.dropoff : null} at={destination} />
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
