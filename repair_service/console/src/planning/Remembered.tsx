import { count, spoken } from "../model/words";
import { Confirm } from "../ui/Confirm";
import { type Entry, entriesOf, keyOf, type Mapping } from "./mapping";

export function Remembered({ mapping, forget }: { mapping: Mapping; forget(entry: Entry): void }) {
  const entries = entriesOf(mapping);
  if (!entries.length) return null;
  return (
    <details>
      <summary>{count(entries.length, "remembered word")}</summary>
      <table aria-label="Remembered words">
        <tbody>
          {entries.map(({ means, ...entry }) => (
            <tr key={keyOf(entry)}>
              <th scope="row">
                <b>{entry.phrase}</b>
              </th>
              <td class="muted">
                {spoken(entry.group)} {entry.side === "columns" && "column"}
              </td>
              <td>{means ? spoken(means) : entry.side === "columns" ? "Dismissed" : "A blank"}</td>
              <td>
                <Confirm verb="Forget" what={entry.phrase} onConfirm={() => forget(entry)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
