/** What is on view, kept after the `#` so that a link, a reload or Back comes to it again. */

import { batch, effect, signal } from "@preact/signals";
import type { Thing } from "../model/days";
import { isDate } from "../model/time";
import { signIn } from "./session";

/** Those in the top bar. */
export const PAGES = ["live", "plan", "report"] as const;
export type Page = (typeof PAGES)[number] | "setup";

const KINDS = ["aircraft", "request", "leg", "airport"] as const;

/** Empty for now, which may take in several days. */
export const date = signal("");
export const page = signal<Page>("live");
/** A part of the page, by the page's own name for it. Empty for its first. */
export const tab = signal("");
export const selection = signal<Thing | null>(null);
/** An earlier version that is shown in place of a day's latest plan. */
export const oldVersion = signal<{ date: string; version: number } | null>(null);

interface Destination {
  date?: string;
  page?: Page;
  tab?: string;
}

/** The tab lasts as long as the page. A selection or an old version lasts until the next link. */
export function link(to: Destination): string {
  const where = to.page ?? page.value;
  const part = to.tab ?? (where === page.value ? tab.value : "");
  return written({ date: to.date ?? date.value, page: where, tab: part });
}

export function go(to: Destination) {
  location.hash = link(to);
}

function written(fields: Record<string, string | null | undefined>): string {
  const given = Object.entries(fields).filter(([, value]) => value);
  return `#${given.map(([name, value]) => `${name}=${encodeURIComponent(value ?? "")}`).join("&")}`;
}

function address(): string {
  const [thing, old] = [selection.value, oldVersion.value];
  return written({
    date: date.value,
    page: page.value,
    tab: tab.value,
    ...(thing && { [thing.kind]: thing.id, of: thing.date }),
    version: old && `${old.date}.${old.version}`,
  });
}

function read() {
  // A plus sign in a token is not a space.
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const text = (name: string) => fields.get(name) ?? "";
  const dateIn = (name: string) => (isDate(text(name)) ? text(name) : "");
  const kind = KINDS.find(text);
  const owner = kind === "airport" ? undefined : dateIn("of") || dateIn("date");
  const [, day = "", version] = /^(.+)\.([1-9]\d{0,8})$/.exec(text("version")) ?? [];
  batch(() => {
    date.value = dateIn("date");
    page.value = [...PAGES, "setup" as const].find((name) => name === text("page")) ?? "live";
    tab.value = text("tab");
    selection.value = kind ? { kind, id: text(kind), date: owner } : null;
    oldVersion.value = isDate(day) ? { date: day, version: Number(version) } : null;
    if (text("token")) signIn(text("token"));
    // This drops the token, and whatever was not understood.
    history.replaceState(null, "", address());
  });
}

export function followAddress() {
  addEventListener("hashchange", read);
  read();
  effect(() => {
    const wanted = new URL(address(), location.href);
    if (wanted.hash !== location.hash) history.pushState(null, "", wanted);
  });
}
