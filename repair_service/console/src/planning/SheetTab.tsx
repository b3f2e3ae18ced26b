import { Check } from "lucide-preact";
import { useState } from "preact/hooks";
import { count } from "../model/words";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { useAnswer } from "../ui/useAnswer";
import { ColumnsRead } from "./ColumnsRead";
import { type Entry, keyOf, readMapping, remember } from "./mapping";
import { Remembered } from "./Remembered";
import { take, upload } from "./upload";
import { ValuesRead } from "./ValuesRead";

/** How the uploaded sheet was read, with the means to put that right. */
export function SheetTab() {
  const { run, busy, problems } = useAction();
  const [choices, setChoices] = useState<Record<string, Entry>>({});
  const [saves, setSaves] = useState(0);
  const stored = useAnswer(readMapping, [saves]);
  const sheet = upload.value;
  const chosen = Object.values(choices).filter((entry) => entry.means !== "");

  const choosing = {
    choiceFor: (entry: Entry) => choices[keyOf(entry)]?.means,
    choose: (entry: Entry) => setChoices((held) => ({ ...held, [keyOf(entry)]: entry })),
  };

  const save = (changes: Entry[]) =>
    run(async () => {
      await remember(changes);
      const saved = new Set(changes.map(keyOf));
      setChoices((held) => Object.fromEntries(Object.entries(held).filter(([k]) => !saved.has(k))));
      setSaves((before) => before + 1);
      if (sheet) await take(sheet.date, sheet.name, sheet.contents);
    });

  return (
    <>
      <Scroll class="sheet-read">
        {sheet ? (
          <>
            <ColumnsRead open review={sheet.review} {...choosing} />
            <ValuesRead open review={sheet.review} {...choosing} />
            <ColumnsRead open={false} review={sheet.review} {...choosing} />
            <ValuesRead open={false} review={sheet.review} {...choosing} />
          </>
        ) : (
          <p class="empty">Upload a sheet to see how its columns and values are read.</p>
        )}
        {stored.value && <Remembered mapping={stored.value} forget={(entry) => save([entry])} />}
      </Scroll>
      <Problems of={[...problems, ...stored.problems]} />
      {chosen.length > 0 && (
        <footer>
          <button type="button" class="primary" aria-busy={busy} onClick={() => save(chosen)}>
            <Check /> Remember and read again
          </button>
          <span class="muted">
            {count(chosen.length, "choice")}, for every later sheet and the nightly job
          </span>
        </footer>
      )}
    </>
  );
}
