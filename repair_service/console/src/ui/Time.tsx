import { clockTime, HOUR_MS, instant, offsetAt, wallTime } from "../model/time";
import { date } from "../state/address";
import { live } from "../state/live";
import { places } from "../state/places";

/** A time in the day's zone, with the time at the airport where that differs. */
export function Time({ of, at }: { of: string | null | undefined; at?: string }) {
  if (!of) return <span class="muted">–</span>;
  const local = at && localTime(of, at);
  return (
    <time dateTime={of}>
      {clockTime(of, date.value)}
      {local && <small> {local} local</small>}
    </time>
  );
}

export function localTime(moment: string, airport: string): string {
  const [there, offsets] = [places.value.get(airport)?.utc_offset_min, live.value?.offsets];
  if (there == null || !offsets) return "";
  // The airport's offset is its offset at noon, so it is set against the day's at noon.
  const noon = instant(`${date.value}T00:00${moment.slice(-6)}`) + 12 * HOUR_MS;
  const ahead = there - offsetAt(offsets, noon).utc_offset_min;
  const here = offsetAt(offsets, instant(moment)).utc_offset_min;
  return ahead ? clockTime(wallTime(instant(moment), here + ahead), date.value) : "";
}
