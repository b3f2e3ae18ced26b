/** State that outlasts a reload, and is shared by the phone's tabs. */

import { effect, type Signal, signal } from "@preact/signals";

/** The browser refuses to store, so what waits is lost if the page is closed. */
export const cannotStore = signal(false);

export function kept<T>(name: string, initial: T): Signal<T> {
  const key = `skymend.crew.${name}`;
  const read = (): T => {
    try {
      return JSON.parse(localStorage.getItem(key) ?? "null") ?? initial;
    } catch {
      return initial;
    }
  };
  const state = signal(read());
  effect(() => {
    const text = JSON.stringify(state.value);
    try {
      localStorage.setItem(key, text);
    } catch {
      cannotStore.value = true;
    }
  });
  addEventListener("storage", (change) => {
    if (change.key === key) state.value = read();
  });
  return state;
}
