/** A download needs the token, so it cannot be a plain link. */

import { answer, api } from "../api/client";

export const FORMATS = { xlsx: "Workbook", csv: "CSV", geojson: "GeoJSON" } as const;

export async function downloadPlan(date: string, format: keyof typeof FORMATS) {
  const params = { path: { date, format } };
  const file = await answer(api.GET("/api/days/{date}/plan.{format}", { params, parseAs: "blob" }));
  save(file, `plan-${date}.${format}`);
}

export async function downloadTemplate(date: string) {
  const params = { query: { date } };
  save(
    await answer(api.GET("/api/template.xlsx", { params, parseAs: "blob" })),
    `day-${date}.xlsx`,
  );
}

function save(file: Blob, name: string) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
