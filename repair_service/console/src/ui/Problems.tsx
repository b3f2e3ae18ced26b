import { CircleAlert, TriangleAlert } from "lucide-preact";
import type { Problem } from "../api/types";
import { inWords, sentence } from "../model/words";

export function Problems({ of, warning = false }: { of: Problem[]; warning?: boolean }) {
  if (!of.length) return null;
  return (
    <div class={warning ? "notice warn" : "notice bad"} role="alert">
      {warning ? <TriangleAlert /> : <CircleAlert />}
      <ul>
        {of.map(({ field, message }) => (
          <li key={field + message}>
            {field && <b>{inWords(field)}: </b>}
            {field ? message : sentence(message)}
          </li>
        ))}
      </ul>
    </div>
  );
}
