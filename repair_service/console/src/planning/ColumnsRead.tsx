import type { Schemas } from "../api/types";
import type { Entry } from "./mapping";
import { type Choosing, type Listing, listed, NOTHING, SourceTag } from "./reading";

export function ColumnsRead({ open, ...props }: Listing) {
  const columns = listed(props.review.columns, open);
  const manySheets = new Set(props.review.columns.map((column) => column.sheet)).size > 1;
  if (!columns.length) return null;
  return (
    <table aria-label={open ? "Columns to settle" : "Columns"}>
      <thead>
        <tr>
          <th>{open ? "Column to settle" : "Column"}</th>
          <th>Holds</th>
          <th>Read as</th>
          <th>State</th>
        </tr>
      </thead>
      <tbody>
        {columns.map((column, place) => (
          <ColumnRow key={place} column={column} withSheet={manySheets} {...props} />
        ))}
      </tbody>
    </table>
  );
}

interface RowProps extends Choosing {
  column: Schemas["ColumnRead"];
  withSheet: boolean;
}

function ColumnRow({ column, withSheet, review, choiceFor, choose }: RowProps) {
  const entry: Entry = { side: "columns", group: column.part, phrase: column.heading };
  const chosen = choiceFor(entry);
  const asRead = column.read_as ?? (column.source === "mapped" ? null : "");
  const means = chosen === undefined ? asRead : chosen;
  const [, title = "", detail = ""] = /^(.*?)(?: \((.*)\))?$/.exec(means ?? NOTHING) ?? [];
  const choices = review.column_choices[column.part] ?? [];
  const details = choices.find((choice) => choice.title === title)?.details ?? [];

  function set(title: string, detail = "") {
    choose({ ...entry, means: title === NOTHING ? null : detail ? `${title} (${detail})` : title });
  }

  return (
    <tr>
      <th scope="row" title={column.heading}>
        <b>{column.heading}</b> {withSheet && <small class="muted">{column.sheet}</small>}
      </th>
      <td class="muted">{column.examples.join(" · ")}</td>
      <td>
        <div class="row">
          <select
            aria-label={`Read ${column.heading} as`}
            aria-invalid={column.source === "refused" && title === ""}
            value={title}
            onChange={(change) => set(change.currentTarget.value)}
          >
            {asRead === "" && <option value="">Choose…</option>}
            <option value={NOTHING}>Nothing: dismiss it</option>
            {[...new Set([...choices.map((choice) => choice.title), title])]
              .filter((each) => each && each !== NOTHING)
              .map((each) => (
                <option key={each}>{each}</option>
              ))}
          </select>
          {details.length > 0 && (
            <select
              aria-label={`Unit or zone of ${column.heading}`}
              value={detail}
              onChange={(change) => set(title, change.currentTarget.value)}
            >
              <option value="">as the sheet says</option>
              {[...new Set([...details, detail])].filter(Boolean).map((each) => (
                <option key={each} value={each}>
                  in {each}
                </option>
              ))}
            </select>
          )}
        </div>
      </td>
      <td>
        <SourceTag source={column.source} chosen={chosen !== undefined && chosen !== ""} />
      </td>
    </tr>
  );
}
