/** The service's judgement of an edit, at the moment when it is made. */

import { answer, api, renaming } from "../api/client";
import type { Day } from "../api/types";

/** The day as the service reads it. Faults are named without the prefix `place`. */
export async function vetted(day: Day, place = ""): Promise<Day> {
  const read = await readFile(day.date, "draft.json", JSON.stringify(day)).catch(
    renaming((field) => field.replace(/^draft\.json[,:]? ?/, "").replace(place, "")),
  );
  return read.day;
}

/** Stores nothing. */
export function readFile(date: string, name: string, body: Blob | string) {
  return answer(api.POST("/api/days/{date}/sheets", sending(date, name, body)));
}

export function sending(date: string, name: string, body: Blob | string) {
  return { params: { path: { date }, query: { name } }, ...asBody(body) };
}

/** The options of a request whose whole body is a file. */
export function asBody(body: Blob | string) {
  return {
    headers: { "Content-Type": "application/octet-stream" },
    body: "",
    bodySerializer: () => body,
  };
}
