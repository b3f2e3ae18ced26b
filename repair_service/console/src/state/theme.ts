/** Light or dark: the system's choice, until the user makes one. */

import { effect, signal } from "@preact/signals";

const KEY = "skymend.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const preferred = () => localStorage.getItem(KEY) ?? (system.matches ? "dark" : "light");

export const theme = signal(preferred());

export function switchTheme() {
  localStorage.setItem(KEY, theme.value === "dark" ? "light" : "dark");
  theme.value = preferred();
}

export function followTheme() {
  system.addEventListener("change", () => {
    theme.value = preferred();
  });
  effect(() => {
    document.documentElement.dataset.theme = theme.value;
  });
}
