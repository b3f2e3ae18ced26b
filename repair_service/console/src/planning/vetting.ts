/** The service's judgement of an edit, at the moment when it is made. */

import { answer, api, Refusal } from "../api/client";
import type { Day } from "../api/types";

/** The day as the service reads it. Faults are named without the prefix `place`. */
export async function vetted(day: Day, place = ""): Promise<Day> {
  try {
    return (await readFile(day.date, "draft.json", JSON.stringify(day))).day;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const local = (field: string) => field.replace(/^draft\.json[,:]? ?/, "").replace(place, "");
    throw new Refusal(error.problems.map((each) => ({ ...each, field: local(each.field) })));
  }
}

/** Stores nothing. */
export function readFile(date: string, name: string, body: Blob | string) {
  return answer(
    api.POST("/api/days/{date}/sheets", {
      params: { path: { date }, query: { name } },
      headers: { "Content-Type": "application/octet-stream" },
      body: "",
      bodySerializer: () => body,
    }),
  );
}
