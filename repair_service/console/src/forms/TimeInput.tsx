import {
  clockTime,
  dayAndMonth,
  duration,
  instant,
  isMoment,
  MINUTE_MS,
  offsetAt,
} from "../model/time";
import type { Frame } from "../model/typedTime";
import type { Control } from "./Input";

/** As the service writes a time, which nobody types. */
const WRITTEN = /^\d{4}-\d\d-\d\dT\d\d:\d\d:00([+-]\d\d:\d\d|Z)$/;

interface Props {
  control: Control;
  /** What has been typed, or until then the time that the form began with. */
  value: string;
  /** What it is taken to mean. */
  moment: string;
  frame: Frame;
  onInput(text: string): void;
}

/** A time, with the date that it was given underneath. */
export function TimeInput({ control, value, moment, frame, onInput }: Props) {
  const taken = isMoment(moment) && instant(moment.slice(0, 10)) ? `${control.id}-taken` : "";
  return (
    <>
      <input
        {...control}
        type="text"
        aria-describedby={[control["aria-describedby"], taken].join(" ").trim() || undefined}
        placeholder={control.placeholder ?? (frame.now ? "HH:MM or +30" : "HH:MM")}
        value={WRITTEN.test(value) ? clockTime(value, frame.date) : value}
        onInput={(input) => onInput(input.currentTarget.value)}
      />
      {taken && (
        <p class="taken" id={taken}>
          <b>
            {dayAndMonth(moment.slice(0, 10))} {moment.slice(11, 16)} {zoneOf(moment, frame)}
          </b>{" "}
          {frame.now !== undefined && <span>{fromNow(instant(moment) - frame.now)}</span>}
        </p>
      )}
    </>
  );
}

/** It is named only near a clock change, where it tells two readings apart. */
function zoneOf(moment: string, { offsets }: Frame): string {
  const changes = new Set(offsets.map((offset) => offset.utc_offset_min)).size > 1;
  return changes ? offsetAt(offsets, instant(moment)).abbreviation : "";
}

function fromNow(ms: number): string {
  const span = duration(Math.abs(Math.round(ms / MINUTE_MS)));
  return !ms ? "now" : ms > 0 ? `in ${span}` : `${span} ago`;
}
