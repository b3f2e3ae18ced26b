import { useEffect, useState } from "preact/hooks";
import { problemsOf } from "../api/client";
import type { Problem } from "../api/types";

interface Answer<T> {
  /** While `busy`, the answer to the question before. */
  value?: T;
  problems: Problem[];
  busy: boolean;
}

/** Asks again whenever a key changes. One question is out at a time, and the last one wins. */
export function useAnswer<T>(ask: () => Promise<T> | null, keys: unknown[]): Answer<T> {
  const key = JSON.stringify(keys);
  const [heard, setHeard] = useState<{ key?: string; value?: T; problems?: Problem[] }>({});
  const [line] = useState({ last: Promise.resolve() });

  useEffect(() => {
    let wanted = true;
    line.last = line.last.then(async () => {
      if (!wanted) return;
      const outcome = await Promise.resolve(ask()).then(
        (value) => ({ value: value ?? undefined }),
        (error) => ({ problems: problemsOf(error) }),
      );
      if (wanted) setHeard({ key, ...outcome });
    });
    return () => {
      wanted = false;
    };
  }, [key]);

  const busy = heard.key !== key;
  return { value: heard.value, problems: busy ? [] : (heard.problems ?? []), busy };
}
