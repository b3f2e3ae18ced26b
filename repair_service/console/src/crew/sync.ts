/** Asks for the aircraft's plan every few seconds, and sends the reports that wait, in order. */

import type { Problem } from "../api/types";
import { inWords, sentence } from "../model/words";
import { amend, isWaiting, type Report, remove, reports } from "./outbox";
import { contact, hear, revoke, token, type View } from "./view";

const EVERY_MS = 5000;
const AFTER_A_REPORT_MS = 500;
const TIMEOUT_MS = 15_000;

let timer = 0;
let busy = false;

export async function sync() {
  if (busy || contact.value === "revoked") return;
  clearTimeout(timer);
  busy = true;
  try {
    await exchange();
  } catch (error) {
    if (error instanceof Revoked) revoke();
    else contact.value = "lost";
  }
  busy = false;
  const expecting = contact.value === "good" && reports.value.some(({ refusal }) => !refusal);
  timer = setTimeout(sync, expecting ? AFTER_A_REPORT_MS : EVERY_MS);
}

class Revoked extends Error {}

async function exchange() {
  const response = await call("api/crew");
  if (!response.ok) throw new Error(response.statusText);
  const view: View = await response.json();
  hear(view);
  for (const report of reports.value) {
    const duty = view.duties.find(({ date }) => date === report.date);
    if (isWaiting(report)) await send(report, view);
    else if (report.seq !== undefined && (!duty || duty.seq >= report.seq)) remove(report.id);
  }
}

async function send(report: Report, { now }: View) {
  // The phone's clock may have jumped ahead, and the service refuses a time in the future.
  const at = report.tried || !now ? report.at : Math.min(report.at, Date.parse(now));
  const { id, date, event } = report;
  amend(id, { at, tried: true });
  const response = await call(`api/crew/days/${date}/events`, {
    ...event,
    id,
    at: new Date(at).toISOString(),
  });
  if (response.status >= 500 || response.status === 429) throw new Error(response.statusText);
  const { seq, errors }: { seq?: number; errors?: Problem[] } = await response.json();
  if (errors) amend(id, { refusal: errors.map(({ message }) => plain(message, report)).join(" ") });
  else amend(id, { seq });
}

function plain(message: string, { event }: Report): string {
  const named = "leg" in event ? message.replaceAll(event.leg, "this leg") : message;
  return `${sentence(inWords(named))}.`;
}

async function call(path: string, body?: object): Promise<Response> {
  if (!/^[\w-]+$/.test(token)) throw new Revoked();
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    body: JSON.stringify(body),
    headers: { Authorization: `Bearer ${token}` },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status === 401) throw new Revoked();
  return response;
}
