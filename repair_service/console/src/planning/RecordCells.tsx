import { writeAngle } from "../forms/coordinates";
import { type Field, ITEM_BREAK, valuesOf } from "../forms/fields";
import { clockTime } from "../model/time";
import { spoken } from "../model/words";
import { date } from "../state/address";
import { townOf } from "../state/places";
import type { List } from "./lists";

function columnsOf({ fields, columns }: List): Field[] {
  return columns.flatMap((path) => fields.filter((field) => field.path === path));
}

export function RecordHeads({ list }: { list: List }) {
  return columnsOf(list).map(({ path, label, kind }) => (
    <th key={path} class={kind === "number" ? "number" : ""}>
      {label}
    </th>
  ));
}

function shown(value: string, { kind, placeholder = "" }: Field): string {
  if (kind === "flag") return value && "Yes";
  if (kind === "fleet") return value.replaceAll(ITEM_BREAK, ", ") || placeholder;
  if (kind === "altitude") return value || placeholder;
  if (value && (kind === "latitude" || kind === "longitude"))
    return writeAngle(Number(value), kind);
  return kind === "time" ? clockTime(value, date.value) : value;
}

export function RecordCells({ list, record }: { list: List; record: object }) {
  const values = valuesOf(list.fields, record);
  return columnsOf(list).map((field) => {
    const { path, kind } = field;
    const value = values[path] ?? "";
    const text = shown(value, field);
    return (
      <td key={path} class={kind === "number" ? "number" : ""} title={townOf(text)}>
        {path === "id" ? <b>{text}</b> : (kind === "choice" ? spoken(text) : text) || "–"}
      </td>
    );
  });
}
