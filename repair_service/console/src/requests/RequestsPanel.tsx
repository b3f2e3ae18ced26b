import { Search } from "lucide-preact";
import { useState } from "preact/hooks";
import { type Live, requestsOf } from "../model/days";
import {
  isFinished,
  isStageAssumed,
  presentPart,
  ridesIn,
  STAGES,
  stageIn,
  stageName,
} from "../model/rides";
import { instant } from "../model/time";
import { board } from "../state/board";
import { chanceOf } from "../state/chances";
import { now, zoneName } from "../state/clock";
import { townOf } from "../state/places";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { type Line, RequestRow } from "./RequestRow";
import { Troubles } from "./Troubles";
import "./requests.css";

export const SEARCH_ID = "request-search";

export function RequestsPanel() {
  const [query, setQuery] = useState("");
  const words = query.toLowerCase().split(/\s+/);
  const lines = board.value
    .flatMap(linesOf)
    .filter((line) => words.every((word) => searchText(line).includes(word)))
    .sort(byNeed);

  const search = (
    <label class="search push">
      <Search />
      <input
        id={SEARCH_ID}
        type="search"
        aria-label="Search requests"
        placeholder="Search"
        value={query}
        onInput={(input) => setQuery(input.currentTarget.value)}
      />
    </label>
  );
  return (
    <Panel title="Requests" class="requests" tools={search}>
      <Scroll>
        {!query && <Troubles days={board.value} />}
        <table>
          <thead>
            <tr>
              <th>Request</th>
              <th>Status</th>
              <th>Route</th>
              <th class="roomy">Towns</th>
              <th>Aircraft</th>
              <th>Pickup {zoneName}</th>
              <th>Dropoff {zoneName}</th>
              <th class="number" title="From the dropoff to the deadline">
                Slack
              </th>
            </tr>
          </thead>
          <tbody>
            {lines.map((line) => (
              <RequestRow key={line.date + line.request.id} {...line} />
            ))}
          </tbody>
        </table>
        {!lines.length && <p class="empty">{query ? "No request matches." : "No requests."}</p>}
      </Scroll>
    </Panel>
  );
}

function linesOf(day: Live): Line[] {
  const [{ date }, rides] = [day, ridesIn(day.plan)];
  return requestsOf(day).map((request) => {
    const [{ id }, ride] = [request, rides.get(request.id)];
    const stage = stageIn(day, id, ride, now.value);
    return {
      ...presentPart(request, ride, day.plan, now.value),
      date,
      stage,
      status: stageName(stage, ride, now.value),
      assumed: isStageAssumed(stage, ride, now.value),
      pinned: !!day.pins[id],
    };
  });
}

function searchText({ date, request, ride, status }: Line): string {
  const { id, origin, destination, priority, level_of_care, note } = request;
  const urgency = priority === "non_urgent" ? "" : priority;
  const places = [origin, destination, townOf(origin), townOf(destination)];
  const fragile = chanceOf({ kind: "request", id, date })?.fragile ? "fragile" : "";
  return [id, ...places, urgency, level_of_care, note, ride?.aircraft, status, fragile]
    .join(" ")
    .toLowerCase();
}

/** Emergent work that is not yet done comes before all else. */
function byNeed(a: Line, b: Line): number {
  const pickup = ({ ride }: Line) => (ride ? instant(ride.pickup) : 0);
  const emergent = ({ request, stage }: Line) =>
    +(request.priority === "emergent" && !isFinished(stage));
  return (
    emergent(b) - emergent(a) ||
    STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage) ||
    pickup(a) - pickup(b)
  );
}
