import { useEffect } from "preact/hooks";
import type { DayEvent } from "../api/types";
import { visiting } from "../state/focus";
import { versions } from "../state/live";
import { useAnswer } from "../ui/useAnswer";
import type { Delivery } from "./routing";
import { preview } from "./sending";

/** The plans that an event would give. Every view draws them, and each new plan renews them. */
export function usePreview(
  event: DayEvent | null,
  route: () => Delivery | Promise<Delivery>,
  attempt = 0,
) {
  const outcome = useAnswer(
    () => event && Promise.resolve(route()).then((delivery) => preview(event, delivery)),
    [event, attempt, versions.value],
  );
  const value = event ? outcome.value : undefined;
  useEffect(() => {
    if (!value?.plans.length) return;
    const { plans } = value;
    visiting.value = { plans, why: "preview" };
    return () => {
      if (visiting.value?.plans === plans) visiting.value = null;
    };
  }, [value]);
  return { ...outcome, value, busy: event !== null && outcome.busy };
}
