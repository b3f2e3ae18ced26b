/** The date and page, kept after the `#` so that a link or a reload comes back to them. */

import { batch, signal } from "@preact/signals";
import { isDate } from "../model/time";
import { signIn } from "./session";

export const PAGES = ["live", "plan", "report"] as const;
export type Page = (typeof PAGES)[number];

/** Empty for now, which may take in several days. */
export const date = signal("");
export const page = signal<Page>("live");

export function link(to: { date?: string; page?: Page }): string {
  const [when, where] = [to.date ?? date.value, to.page ?? page.value];
  return `#${new URLSearchParams(when ? { date: when, page: where } : { page: where })}`;
}

export function go(to: { date?: string; page?: Page }) {
  location.hash = link(to);
}

function read() {
  // A plus sign in a token is not a space.
  const fields = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const [asked, secret] = [fields.get("date") ?? "", fields.get("token")];
  batch(() => {
    date.value = isDate(asked) ? asked : "";
    page.value = PAGES.find((name) => name === fields.get("page")) ?? "live";
    if (secret) {
      signIn(secret);
      history.replaceState(null, "", link({}));
    }
  });
}

export function followAddress() {
  addEventListener("hashchange", read);
  read();
}
