import { FileDown, Play, Upload } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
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
import { forgetUpload, type Review, take, upload } from "./upload";

/** Upload and solve, with whatever the service has against either. */
export function Toolbar({ date, onRead }: { date: string; onRead(review: Review): void }) {
  const { run, busy, problems } = useAction();
  const [doubts, setDoubts] = useState<Problem[]>([]);
  const chooser = useRef<HTMLInputElement>(null);
  const errors = [...problems, ...(upload.value?.review.errors ?? [])];
  const warnings = [...(upload.value?.warnings ?? []), ...doubts];

  async function read(file: File) {
    forgetUpload();
    setDoubts([]);
    onRead((await take(date, file.name, file)).review);
  }

  async function solveNow() {
    const plan: Plan & { warnings?: Problem[] } = await solve(date);
    setDoubts(plan.warnings ?? []);
    confirmWith(`${proof(plan.solve)}, with ${count(plan.unserved.length, "request")} unserved`);
  }

  return (
    <>
      <div class="toolbar row">
        <input
          ref={chooser}
          type="file"
          hidden
          accept=".xlsx,.xls,.ods,.csv,.tsv,.txt,.json"
          onChange={({ currentTarget: input }) => {
            const file = input.files?.[0];
            if (file) run(() => read(file));
            // The same file must be choosable again once it has been mended.
            input.value = "";
          }}
        />
        <button type="button" onClick={() => chooser.current?.click()}>
          <Upload /> Upload a sheet
        </button>
        <button type="button" class="quiet" onClick={() => run(() => downloadTemplate(date))}>
          <FileDown /> Template
        </button>
        <span class="row push">
          {edited.value && (
            <>
              <Tag tone="warn">Edits not solved yet</Tag>
              <Confirm verb="Discard" what="edits" onConfirm={discard} />
            </>
          )}
          <button type="button" class="primary" aria-busy={busy} onClick={() => run(solveNow)}>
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
