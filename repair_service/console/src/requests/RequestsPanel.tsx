import { Search } from "lucide-preact";
import { useState } from "preact/hooks";
import { STAGES, stageOf } from "../model/rides";
import { instant } from "../model/time";
import { spoken } from "../model/words";
import { now, zoneName } from "../state/clock";
import { rides, shownPlan } from "../state/focus";
import type { Live } from "../state/live";
import { townOf } from "../state/places";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { type Line, RequestRow } from "./RequestRow";
import { Troubles } from "./Troubles";
import "./requests.css";

export const SEARCH_ID = "request-search";

export function RequestsPanel({ day }: { day: Live }) {
  const [query, setQuery] = useState("");
  const plan = shownPlan.value ?? day.plan;
  const moved = new Set(plan.changes?.requests.map((move) => move.to && move.request));
  const words = query.toLowerCase().split(/\s+/);

  const lines = [...day.day.requests, ...day.cancelled]
    .map((request): Line => {
      const [{ id }, ride] = [request, rides.value.get(request.id)];
      const stage =
        day.cancelled.includes(request) && !ride ? "cancelled" : stageOf(id, ride, plan, now.value);
      return { request, ride, stage, pinned: !!day.pins[id], moved: moved.has(id) };
    })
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
        {!query && <Troubles plan={plan} />}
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
              <RequestRow key={line.request.id} {...line} />
            ))}
          </tbody>
        </table>
        {!lines.length && <p class="empty">{query ? "No request matches." : "No requests."}</p>}
      </Scroll>
    </Panel>
  );
}

function searchText({ request, ride, stage }: Line): string {
  const { id, origin, destination, priority, level_of_care, note } = request;
  const urgency = priority === "non_urgent" ? "" : priority;
  const places = [origin, destination, townOf(origin), townOf(destination)];
  return [id, ...places, urgency, level_of_care, note, ride?.aircraft, spoken(stage)]
    .join(" ")
    .toLowerCase();
}

function byNeed(a: Line, b: Line): number {
  const pickup = ({ ride }: Line) => (ride ? instant(ride.pickup) : 0);
  return STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage) || pickup(a) - pickup(b);
}
