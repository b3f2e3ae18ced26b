import { dayAndMonth } from "../model/time";
import { pageDate } from "../state/present";

/** Follows the service's words, whose bare times are on their own day and not the page's. */
export function OwnDay({ date }: { date: string }) {
  return date === pageDate.value ? null : <small> (Plan of {dayAndMonth(date)})</small>;
}
