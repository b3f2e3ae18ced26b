/** What the service works out about a day on request. No plan waits for it to be shown. */

import { computed, effect, signal, untracked } from "@preact/signals";
import { user } from "./session";

const RETRY_MS = 5000;

/**
 * `wanted` gives a key for each date, and that date is asked about again when its key changes. A
 * date has one question out at a time. Its last answer stands while it is `failing`.
 */
export function answersByDate<T>(
  wanted: () => Record<string, string>,
  ask: (date: string) => Promise<T>,
) {
  const answers = signal<Record<string, { value?: T; failing: boolean }>>({});
  const keys = computed(() => (user.value ? wanted() : {}));
  const [answered, asking] = [new Map<string, string>(), new Set<string>()];

  function take(date: string, value: T | undefined, failing = false) {
    if (date in keys.peek()) answers.value = { ...answers.peek(), [date]: { value, failing } };
  }

  async function renew(date: string) {
    asking.add(date);
    for (let key = keys.peek()[date]; key && key !== answered.get(date); key = keys.peek()[date]) {
      try {
        take(date, await ask(date));
        if (date in keys.peek()) answered.set(date, key);
      } catch {
        take(date, answers.peek()[date]?.value, true);
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      }
    }
    asking.delete(date);
  }

  function follow() {
    effect(() => {
      const [dates, held] = [Object.keys(keys.value), Object.entries(answers.peek())];
      for (const date of answered.keys()) if (!dates.includes(date)) answered.delete(date);
      const kept = held.filter(([date]) => dates.includes(date));
      if (kept.length < held.length) answers.value = Object.fromEntries(kept);
      for (const date of dates) if (!asking.has(date)) untracked(() => renew(date));
    });
  }

  return { answers, take, follow };
}
