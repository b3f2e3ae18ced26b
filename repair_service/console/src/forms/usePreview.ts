import { useEffect } from "preact/hooks";
import type { DayEvent } from "../api/types";
import { visiting } from "../state/focus";
import { live } from "../state/live";
import { useAnswer } from "../ui/useAnswer";
import { preview } from "./sending";

/** The plan that an event would give. Every view draws it, and each new plan renews it. */
export function usePreview(event: DayEvent | null, attempt = 0) {
  const outcome = useAnswer(
    () => event && preview(event),
    [event, attempt, live.value?.plan.version],
  );
  const plan = event ? outcome.value : undefined;
  useEffect(() => {
    if (!plan) return;
    visiting.value = { plan, why: "preview" };
    return () => {
      if (visiting.value?.plan === plan) visiting.value = null;
    };
  }, [plan]);
  return { ...outcome, value: plan, busy: event !== null && outcome.busy };
}
