/** A form's fields, and the way between a document and the text typed into them. */

import type { End } from "../model/legs";
import { type Frame, type Looks, typedTime } from "../model/typedTime";
import { NOTATIONS, type Notation } from "./notations";

type Kind =
  | "text"
  | "label"
  | "note"
  | "phone"
  | keyof typeof NOTATIONS
  | "number"
  | "numbers"
  | "time"
  | "clock"
  | "flag"
  | "choice"
  | "airport"
  | "airports"
  | "request"
  | "requests"
  | "aircraft"
  | "fleet"
  | "leg"
  | "event";

export interface Field {
  /** Its place in the document, as the service names it in a refusal. */
  path: string;
  label: string;
  kind: Kind;
  required?: boolean;
  /** What leaving it empty means, or an example. */
  placeholder?: string;
  choices?: readonly string[];
  /** Offered as it is typed, though anything else may be typed too. */
  suggestions?: { value: string; label?: string }[];
  /** Where its explanation is found. */
  topic?: { part: string; name: string };
  /** For a leg: the end of it that is being reported, by which the legs are put in order. */
  reports?: End;
  /** Folded away under "More". */
  rare?: boolean;
  /** Which occurrence of a time of day is meant. */
  looks?: Looks;
  /** The path of the time that opens the window which this one ends. It is listed earlier. */
  after?: string;
  /** The service replaces its parent whole, so it is sent whenever a sibling is. */
  whole?: boolean;
}

export type Values = Record<string, string>;
export type Document = Record<string, unknown>;

/** No id can hold a line break, so it parts the items of a list. */
export const ITEM_BREAK = "\n";

const NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

export function field(path: string, label: string, kind: Kind, more?: Partial<Field>): Field {
  return { path, label, kind, ...more };
}

/** The fields of one part of a day, each explained under its own path, after any `prefix`. */
export function ofPart(part: string, fields: Field[], prefix = ""): Field[] {
  return fields.map((each) => ({ ...each, topic: { part, name: prefix + each.path } }));
}

export function under(parent: string, fields: Field[]): Field[] {
  const within = (path: string) => `${parent}.${path}`;
  return fields.map(({ path, after, ...rest }) => ({
    ...rest,
    path: within(path),
    after: after && within(after),
  }));
}

/** It names something that one day owns. */
export function isReference({ kind }: Field): boolean {
  return ["request", "requests", "aircraft", "leg", "event"].includes(kind);
}

function notationOf(kind: Kind): Notation | undefined {
  return (NOTATIONS as Partial<Record<Kind, Notation>>)[kind];
}

export function valuesOf(fields: Field[], document: object): Values {
  const values: Values = {};
  for (const { path, kind } of fields) {
    const value = path.split(".").reduce<unknown>((at, key) => (at as Document)?.[key], document);
    const notation = notationOf(kind);
    if (value == null || value === false) values[path] = "";
    else if (notation) values[path] = notation.write(value);
    else if (Array.isArray(value)) values[path] = value.join(kind === "numbers" ? " " : ITEM_BREAK);
    else if (typeof value === "number") values[path] = NUMBER.format(value);
    else values[path] = String(value);
  }
  return values;
}

/** The values with each typed time written in full. */
export function withMoments(fields: Field[], values: Values, frame: Frame, before: Values): Values {
  const moments = { ...values };
  for (const { path, kind, looks, after = "" } of fields) {
    if (kind !== "time") continue;
    const reading = { looks, after: moments[after], was: before[path] };
    moments[path] = typedTime(values[path] ?? "", frame, reading);
  }
  return moments;
}

/** A copy of `onto` with each field whose text differs from what it was `before`. */
export function documentOf(
  fields: Field[],
  values: Values,
  before: Values = {},
  onto: object = {},
): Document {
  const document = structuredClone(onto) as Document;
  const typed = (path: string) => (values[path] ?? "").trim();
  const changed = fields.filter(({ path }) => typed(path) !== (before[path] ?? "").trim());
  const parentOf = ({ path }: Field) => path.slice(0, path.lastIndexOf("."));
  const goesWith = (one: Field, other: Field) =>
    one === other || (one.whole && parentOf(one) === parentOf(other));
  for (const { path, kind } of fields.filter((a) => changed.some((b) => goesWith(a, b)))) {
    const text = typed(path);
    const keys = path.split(".");
    let parent = document;
    for (const key of keys.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as Document;
    }
    parent[keys.at(-1) ?? path] = read(kind, text);
  }
  return document;
}

/** What need not be sent to be refused: an empty required field, or a text that is not understood. */
export function faultsIn(fields: Field[], values: Values) {
  return fields.flatMap(({ path, kind, required }) => {
    const text = values[path]?.trim();
    if (!text) return required ? { field: path, message: "is required" } : [];
    const notation = notationOf(kind);
    return notation?.read(text) === null ? { field: path, message: notation.advice(text) } : [];
  });
}

function read(kind: Kind, text: string): unknown {
  const notation = notationOf(kind);
  if (notation) return text ? (notation.read(text) ?? text) : (notation.blank ?? null);
  switch (kind) {
    case "flag":
      return text !== "";
    case "note":
    case "label":
    case "phone":
      return text;
    case "clock":
      return (
        text.replace(/^(\d\d?)[:h.]?(\d\d)$/, (_, h, m) => `${h.padStart(2, "0")}:${m}`) || null
      );
    case "airports":
      return text.split(/[\n,;]/).flatMap((code) => code.trim() || []);
    case "requests":
      return text.split(ITEM_BREAK).filter(Boolean);
    case "fleet":
      return text ? text.split(ITEM_BREAK).filter(Boolean) : null;
    case "numbers":
      return text
        .split(/[\s,;]+/)
        .filter(Boolean)
        .map(number);
    case "number":
      return text ? number(text) : null;
    default:
      return text || null;
  }
}

/** What is not plainly a number goes to the service as text, to be refused by name. */
function number(text: string): number | string {
  return /^-?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text) ? Number(text.replaceAll(",", "")) : text;
}
