import { FileDown, Play } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Plan, Problem } from "../api/types";
import { count, proof } from "../model/words";
import { live } from "../state/live";
import { confirmWith } from "../state/toast";
import { Confirm } from "../ui/Confirm";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { useAction } from "../ui/useAction";
import { discard, edited, solve } from "./draft";
import { downloadTemplate } from "./files";
import { UploadButton } from "./UploadButton";
import { forgetUpload, type Review, take, upload } from "./upload";

/** Upload and solve, with whatever the service has against either. */
export function Toolbar({ date, onRead }: { date: string; onRead(review: Review): void }) {
  const { run, busy, problems } = useAction();
  const [doubts, setDoubts] = useState<Problem[]>([]);
  const errors = [...problems, ...(upload.value?.review.errors ?? [])];
  // Solving now would plan the day without that sheet's patients.
  const unread = Boolean(upload.value?.review.errors.length);
  const warnings = [...(upload.value?.warnings ?? []), ...doubts];

  async function read(file: File) {
    forgetUpload();
    setDoubts([]);
    onRead((await take(date, file.name, file)).review);
  }

  async function solveNow() {
    const plan: Plan & { warnings?: Problem[] } = await solve(date);
    setDoubts(plan.warnings ?? []);
    confirmWith(`${proof(plan)}, with ${count(plan.unserved.length, "request")} unserved`);
  }

  return (
    <>
      <div class="toolbar row">
        <UploadButton onFile={(file) => run(() => read(file))} />
        <button type="button" class="quiet" onClick={() => run(() => downloadTemplate(date))}>
          <FileDown /> Template
        </button>
        <span class="row push">
          {unread && (
            <>
              <Tag tone="warn">The sheet is not in the day yet</Tag>
              <button type="button" class="quiet" onClick={forgetUpload}>
                Set it aside
              </button>
            </>
          )}
          {edited.value && (
            <>
              <Tag tone="warn">Edits not solved yet</Tag>
              <Confirm verb="Discard" what="edits" onConfirm={discard} />
            </>
          )}
          <button
            type="button"
            class="primary"
            aria-busy={busy}
            aria-disabled={unread}
            onClick={() => !unread && run(solveNow)}
          >
            <Play /> {live.value ? "Solve again" : "Solve"}
          </button>
        </span>
      </div>
      {errors.length + warnings.length > 0 && (
        <Scroll class="faults padded stack">
          <Problems of={errors} />
          <Problems warning of={warnings} />
        </Scroll>
      )}
    </>
  );
}
