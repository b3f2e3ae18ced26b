import { Upload } from "lucide-preact";
import { useRef } from "preact/hooks";

export function UploadButton({ onFile }: { onFile(file: File): void }) {
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <>
      <input
        ref={chooser}
        type="file"
        hidden
        accept=".xlsx,.xls,.ods,.csv,.tsv,.txt,.json"
        onChange={({ currentTarget: input }) => {
          const file = input.files?.[0];
          if (file) onFile(file);
          // The same file must be choosable again once it has been mended.
          input.value = "";
        }}
      />
      <button type="button" onClick={() => chooser.current?.click()}>
        <Upload /> Upload a sheet
      </button>
    </>
  );
}
