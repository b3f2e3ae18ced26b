/** What a form's times are read against. */

import type { Frame } from "../model/typedTime";
import { date } from "../state/address";
import { now, offsets } from "../state/clock";
import { live } from "../state/live";
import { atPresent, pageDate, present } from "../state/present";

/** For an event. An emergent call is about now, whichever date the page is on. */
export function eventFrame(isCall: boolean): Frame {
  const [driven, today] = [!!present.value?.driven, present.value?.today];
  const running = { date: pageDate.value, offsets: offsets.value, now: now.value, driven };
  if (isCall && !driven && today) return { ...running, date: today };
  return driven || atPresent.value ? { ...running, chosen: driven && !!date.value } : dayFrame();
}

/** For a day that is planned ahead or looked back on, where a time of day is on that date. */
export function dayFrame(): Frame {
  return { date: date.value, offsets: live.value?.offsets ?? [] };
}
