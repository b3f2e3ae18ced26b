import type { Live } from "../model/days";

/** What the details of a request, an aircraft or a leg are given: its id and its whole day. */
export interface Subject {
  id: string;
  day: Live;
}
