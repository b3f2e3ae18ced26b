/** Whether everything that the page follows is still being heard from. */

import { computed, signal } from "@preact/signals";

const lost = signal<string[]>([]);

export const connected = computed(() => !lost.value.length);

export function setHeard(source: string, heard: boolean) {
  if (lost.peek().includes(source) !== heard) return;
  lost.value = heard ? lost.peek().filter((each) => each !== source) : [...lost.peek(), source];
}
