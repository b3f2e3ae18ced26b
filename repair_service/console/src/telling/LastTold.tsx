import type { LogEntry } from "../api/types";
import type { Live } from "../model/days";
import { Time } from "../ui/Time";

/** Who last told a request's hospitals or an aircraft's crew, when, and of which version. */
export function LastTold(props: { day: Live; kind: "request" | "aircraft"; id: string }) {
  const { day, kind, id } = props;
  const concerns = (entry: LogEntry) =>
    entry.type === "told" &&
    !entry.retracted_by &&
    (entry[kind] === id || !(entry.request || entry.aircraft));
  const told = day.log.findLast(concerns);
  const waiting = day.plan.to_tell.some((line) => line[kind] === id);
  return (
    <>
      {told?.type === "told" ? (
        <>
          <Time of={told.at} /> by {told.sender}, of version {told.version}
        </>
      ) : (
        "Not on record"
      )}
      {waiting && <p class="delay">A change is still to tell</p>}
    </>
  );
}
