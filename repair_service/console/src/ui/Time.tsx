import type { ComponentChild } from "preact";
import { dayMark, HOUR_MS, instant, offsetAt, timeOfDay, wallTime } from "../model/time";
import { offsets, otherZone, zoneAt, zoneName } from "../state/clock";
import { places } from "../state/places";
import { pageDate } from "../state/present";

interface Props {
  of: string | null | undefined;
  at?: string;
  mark?: ComponentChild;
}

/** A time in the page's zone, with its day, its offset and the airport's time where they differ. */
export function Time({ of, at, mark }: Props) {
  if (!of) return <span class="muted">–</span>;
  const [local, zone] = [at && localTime(of, at), zoneAt(instant(of))];
  const zoneDiffers = otherZone.value || zone !== zoneName.value;
  const marks = [zoneDiffers && zone, dayMark(of, pageDate.value)].filter(Boolean);
  return (
    <time dateTime={of}>
      {of.slice(11, 16)}
      {marks.length > 0 && <span class="day-mark"> {marks.join(" ")}</span>}
      {mark}
      {local && <small> {local} local</small>}
    </time>
  );
}

export function localTime(moment: string, airport: string): string {
  const there = places.value.get(airport)?.utc_offset_min;
  if (there == null || !offsets.value.length) return "";
  // The airport's offset is its offset at noon, so it is set against the page's at noon.
  const noon = instant(`${pageDate.value}T00:00${moment.slice(-6)}`) + 12 * HOUR_MS;
  const ahead = there - offsetAt(offsets.value, noon).utc_offset_min;
  const here = offsetAt(offsets.value, instant(moment)).utc_offset_min;
  return ahead ? timeOfDay(wallTime(instant(moment), here + ahead), moment.slice(0, 10)) : "";
}
