import type { Schemas } from "../api/types";
import { duration } from "../model/time";
import { spoken } from "../model/words";
import { Time } from "../ui/Time";
import { Section } from "./Section";

type Report = Schemas["DayReport"];
type Source = Schemas["DutyOutcome"]["end_source"];

const NOTHING = <span class="muted">–</span>;
const URGENCY = ["emergent", "urgent", "non_urgent"];

export function Unserved({ of }: { of: Report["unserved"] }) {
  if (!of.length) return null;
  return (
    <section aria-label="Unserved" class="wide">
      <h3>Unserved</h3>
      <ul class="notice bad stack">
        {urgentFirst(of).map(({ request, priority, airport, destination, message }) => (
          <li key={request}>
            <b>
              {request} · {spoken(priority)} · {airport} → {destination}
            </b>
            <br />
            {message}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function ByPriority({ of }: { of: Report["priorities"] }) {
  return (
    <Section
      title="Response and lateness"
      note="Response runs from when the patient is ready to their takeoff"
      headings={["Priority", "Served", "Mean response", "Longest", "Late"]}
      rows={of.map((each) => [
        spoken(each.priority),
        `${each.served} of ${each.served + each.unserved}`,
        span(each.mean_response_min),
        span(each.longest_response_min),
        each.late ? `${each.late}, by ${duration(each.late_min)} in all` : "None",
      ])}
    />
  );
}

export function Duties({ of }: { of: Report["duties"] }) {
  return (
    <Section
      title="Duty hours"
      note="From the start of duty to the last landing"
      headings={["Aircraft", "Start", "Last landing", "Duty", "Limit"]}
      rows={of.map(({ aircraft, start, end, end_source, hours, limit_hours }) => [
        aircraft,
        sourced(start),
        sourced(end, end_source),
        hours > limit_hours ? breach(`${span(hours * 60)}, over`) : span(hours * 60),
        span(limit_hours * 60),
      ])}
    />
  );
}

export function Patients({ of }: { of: Report["patients"] }) {
  return (
    <Section
      wide
      title="Patients"
      headings={[
        "Request",
        "Priority",
        "Aircraft",
        "Ready",
        "Pickup",
        "Response",
        "Dropoff",
        "Deadline",
      ]}
      rows={urgentFirst(of).map((each) => [
        each.request,
        spoken(each.priority),
        each.aircraft.join(", then "),
        sourced(each.ready),
        sourced(each.pickup, each.pickup_source),
        span(each.response_min),
        sourced(each.dropoff, each.dropoff_source),
        lateness(each.late_min),
      ])}
    />
  );
}

function urgentFirst<T extends { priority: string }>(patients: T[]): T[] {
  return patients.toSorted((a, b) => URGENCY.indexOf(a.priority) - URGENCY.indexOf(b.priority));
}

function span(minutes: number | null) {
  return minutes === null ? NOTHING : duration(Math.round(minutes));
}

function lateness(minutes: number | null) {
  if (minutes === null) return NOTHING;
  return minutes ? breach(`${duration(minutes)} late`) : "In time";
}

function breach(text: string) {
  return <b class="bad-text">{text}</b>;
}

function sourced(moment: string | null, source?: Source) {
  return <Time of={moment} mark={source && <span class={`source ${source}`}> {source}</span>} />;
}
