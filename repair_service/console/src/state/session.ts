/** Who is signed in. */

import { signal } from "@preact/signals";
import type { Role, User } from "../api/types";

const KEY = "skymend.token";
const ROLES: Role[] = ["viewer", "dispatcher", "planner", "administrator"];

export const WRONG_TOKEN = "That token is wrong, or has been revoked.";

export const token = signal(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "");
/** Null until the service has named the token's owner. */
export const user = signal<User | null>(null);
export const signedOutBecause = signal("");

export function signIn(secret: string, remember = false) {
  // A header can hold nothing else, so the service could not even be asked.
  if (!/^[ -~]+$/.test(secret)) return signOut(WRONG_TOKEN);
  (remember ? localStorage : sessionStorage).setItem(KEY, secret);
  user.value = null;
  token.value = secret;
}

export function signOut(because = "") {
  sessionStorage.removeItem(KEY);
  localStorage.removeItem(KEY);
  signedOutBecause.value = because;
  user.value = null;
  token.value = "";
}

export function may(role: Role): boolean {
  return user.value !== null && ROLES.indexOf(user.value.role) >= ROLES.indexOf(role);
}
