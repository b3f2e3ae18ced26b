import type { Plan } from "../api/types";
import type { Live } from "../state/live";

/** What each kind of details is given: the selected thing's id, the day and the plan on show. */
export interface Subject {
  id: string;
  day: Live;
  plan: Plan;
}
