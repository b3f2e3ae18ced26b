import { useState } from "preact/hooks";
import { problemsOf } from "../api/client";
import type { Problem } from "../api/types";

/** Something that the user starts, which takes a while and may be refused. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [problems, setProblems] = useState<Problem[]>([]);

  async function run(work: () => Promise<unknown>) {
    if (busy) return;
    setBusy(true);
    setProblems([]);
    try {
      await work();
    } catch (error) {
      setProblems(problemsOf(error));
    }
    setBusy(false);
  }

  return { busy, problems, setProblems, run };
}
