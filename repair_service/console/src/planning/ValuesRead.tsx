import { useId } from "preact/hooks";
import type { Schemas } from "../api/types";
import { AirportInput } from "../forms/AirportInput";
import { spoken } from "../model/words";
import type { Entry } from "./mapping";
import { type Choosing, type Listing, listed, NOTHING, SourceTag } from "./reading";

export function ValuesRead({ open, ...props }: Listing) {
  const values = listed(props.review.values, open);
  if (!values.length) return null;
  return (
    <table aria-label={open ? "Values to settle" : "Values"}>
      <thead>
        <tr>
          <th>{open ? "Value to settle" : "Value"}</th>
          <th>First in</th>
          <th>Read as</th>
          <th>State</th>
        </tr>
      </thead>
      <tbody>
        {values.map((value) => (
          <ValueRow key={value.place + value.typed} value={value} {...props} />
        ))}
      </tbody>
    </table>
  );
}

interface RowProps extends Choosing {
  value: Schemas["ValueRead"];
}

function ValueRow(props: RowProps) {
  const { value, choiceFor } = props;
  const chosen = choiceFor(entryOf(value));
  return (
    <tr>
      <th scope="row" title={value.typed}>
        <b>{value.typed}</b>
      </th>
      <td class="muted">{value.place}</td>
      <td class="choice">{value.mappable ? <Meaning {...props} /> : value.read_as}</td>
      <td>
        <SourceTag source={value.source} chosen={chosen !== undefined && chosen !== ""} />
      </td>
    </tr>
  );
}

function entryOf({ kind, typed }: Schemas["ValueRead"]): Entry {
  return { side: "values", group: kind, phrase: typed };
}

function Meaning({ value, review, choiceFor, choose }: RowProps) {
  const entry = entryOf(value);
  const chosen = choiceFor(entry);
  const set = (means: string) => choose({ ...entry, means: means === NOTHING ? null : means });
  const control = {
    id: useId(),
    autocomplete: "off" as const,
    placeholder: value.read_as ?? undefined,
    "aria-label": `Read ${value.typed} as`,
    "aria-invalid": value.source === "refused" && (chosen === undefined || chosen === ""),
  };
  if (value.kind === "airport") {
    return <AirportInput control={control} value={chosen ?? ""} onInput={set} />;
  }

  const options = review.value_choices[value.kind] ?? [];
  if (options.length) {
    const asRead = value.read_as === "blank" ? NOTHING : (value.read_as?.replace(" ", "_") ?? "");
    return (
      <select
        {...control}
        value={chosen === undefined ? asRead : (chosen ?? NOTHING)}
        onChange={(change) => set(change.currentTarget.value)}
      >
        {asRead === "" && <option value="">Choose…</option>}
        {[...new Set([...options, asRead, NOTHING])].filter(Boolean).map((option) => (
          <option key={option} value={option}>
            {option === NOTHING ? "A blank" : spoken(option)}
          </option>
        ))}
      </select>
    );
  }
  return (
    <div class="row">
      <input
        {...control}
        type="text"
        placeholder={
          chosen === null
            ? "blank"
            : (value.read_as ?? (value.kind === "time" ? "14:30 or 0800-1200" : "A number"))
        }
        value={chosen ?? ""}
        onInput={(input) => set(input.currentTarget.value)}
      />
      <button
        type="button"
        class="small"
        aria-label={`Read ${value.typed} as a blank`}
        onClick={() => set(NOTHING)}
      >
        Blank
      </button>
    </div>
  );
}
