/** A planner's edits to a day, which stay in the page until they are solved. */

import { computed, effect, signal } from "@preact/signals";
import { answer, api, on } from "../api/client";
import type { Day, Request } from "../api/types";
import { date } from "../state/address";
import { token } from "../state/session";

interface Draft {
  /** As the service last gave it. */
  base: Day;
  day: Day;
}

/** By date, so that a look at today loses nothing of tomorrow. */
const drafts = signal<Record<string, Draft>>({});

export const draft = computed(() => drafts.value[date.value]?.day);
export const edited = computed(() => differs(drafts.value[date.value]));

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function edit(parts: Partial<Day>, when = date.value) {
  const held = drafts.value[when];
  if (held) keep(when, { ...held, day: { ...held.day, ...parts } });
}

export function discard() {
  edit(drafts.value[date.value]?.base ?? {});
}

/** Reads the day again and lays the edits over it, so that a booking made meanwhile is kept. */
export async function rebase(when: string): Promise<Draft> {
  const base = await answer(api.GET("/api/days/{date}/draft", on(when)));
  const { base: old = base, day: own = base } = drafts.value[when] ?? {};
  const edits = Object.entries(own).filter(([part, value]) => !same(value, old[part as keyof Day]));
  const requests = merge(old.requests, own.requests, base.requests);
  return keep(when, { base, day: { ...base, ...Object.fromEntries(edits), requests } });
}

export async function solve(when: string) {
  const { base, day } = await rebase(when);
  const plan = await answer(api.PUT("/api/days/{date}", { ...on(when), body: day }));
  for (const { request } of await answer(api.GET("/api/days/{date}/bookings", on(when)))) {
    const body = withId(day.requests, request.id);
    const params = { path: { date: when, id: request.id } };
    // A booking outlives its request, and would bring it back.
    if (!body && withId(base.requests, request.id))
      await answer(api.DELETE("/api/days/{date}/bookings/{id}", { params }));
    // In the old zone, its next edit would move the patient by hours.
    if (body && day.timezone !== base.timezone)
      await answer(api.PUT("/api/days/{date}/bookings/{id}", { params, body }));
  }
  // What was sent is no longer an edit. Whatever was typed during the solve still is.
  keep(when, { base: day, day: drafts.value[when]?.day ?? day });
  await rebase(when);
  return plan;
}

export function guardDrafts() {
  addEventListener("beforeunload", (leaving) => {
    if (Object.values(drafts.value).some(differs)) leaving.preventDefault();
  });
  effect(() => {
    if (!token.value) drafts.value = {};
  });
}

function keep(when: string, held: Draft): Draft {
  drafts.value = { ...drafts.value, [when]: held };
  return held;
}

function differs(held: Draft | undefined): boolean {
  return !same(held?.base, held?.day);
}

function withId(requests: Request[], id: string): Request | undefined {
  return requests.find((request) => request.id === id);
}

function merge(old: Request[], own: Request[], theirs: Request[]): Request[] {
  const kept = own.flatMap((request) =>
    same(request, withId(old, request.id)) ? (withId(theirs, request.id) ?? []) : request,
  );
  // An id taken on both sides stays twice, and the service refuses it by name.
  const added = theirs.filter(
    (each) => !withId(old, each.id) && !own.some((mine) => same(mine, each)),
  );
  return [...kept, ...added];
}
