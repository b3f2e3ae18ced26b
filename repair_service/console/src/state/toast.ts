/** A short confirmation, which goes away by itself. */

import { signal } from "@preact/signals";

const SHOWN_MS = 5000;
let timer = 0;

export const toast = signal("");

export function confirmWith(message: string) {
  toast.value = message;
  clearTimeout(timer);
  timer = setTimeout(() => {
    toast.value = "";
  }, SHOWN_MS);
}
