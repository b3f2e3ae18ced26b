import {
  ArrowDownToLine,
  Ban,
  Check,
  CircleAlert,
  Clock,
  Hourglass,
  Pin,
  Plane,
  StickyNote,
} from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { Request } from "../api/types";
import { type Ride, type Stage, slackMin } from "../model/rides";
import { duration } from "../model/time";
import { spoken } from "../model/words";
import { isSelected, marked, select } from "../state/focus";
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
  cancelled: Ban,
} satisfies Record<Stage, unknown>;

export interface Line {
  request: Request;
  ride?: Ride;
  stage: Stage;
  pinned: boolean;
  moved: boolean;
}

export function RequestRow({ request, ride, stage, pinned, moved }: Line) {
  const { id, origin, destination, priority, note } = request;
  const [row, selected] = [useRef<HTMLTableRowElement>(null), isSelected("request", id)];
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: "nearest" });
  }, [selected]);
  const [Icon, slack] = [ICONS[stage], slackMin(request, ride)];
  const arrives = ride?.legs.at(-1)?.to === destination;

  return (
    <tr
      ref={row}
      class={classes(stage, marked.value.requests.has(id) && "marked")}
      onClick={() => select("request", id)}
    >
      <th scope="row">
        <Pick kind="request" id={id} /> {priority === "emergent" && <Tag tone="bad">Emergent</Tag>}
        {priority === "urgent" && <Tag tone="warn">Urgent</Tag>}
        {note && <StickyNote class="muted" role="img" aria-label="Has a note" />}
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
        {ride && <Pick kind="aircraft" id={ride.aircraft} />}{" "}
        {pinned && <Pin class="muted" role="img" aria-label="Pinned" />}
        {moved && <i class="moved-mark" role="img" aria-label="Changed" title="Changed" />}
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
