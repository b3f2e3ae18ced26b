/** What the tables of columns and of values share. */

import type { Schemas } from "../api/types";
import { Tag } from "../ui/Tag";
import type { Entry } from "./mapping";
import type { Review } from "./upload";

type Source = Schemas["ColumnRead"]["source"];

export interface Choosing {
  review: Review;
  /** Undefined until the planner chooses. */
  choiceFor(entry: Entry): Entry["means"];
  choose(entry: Entry): void;
}

/** Stands for null in a drop-down list. */
export const NOTHING = "(nothing)";

export interface Listing extends Choosing {
  /** Lists only what awaits a choice, or else only the rest. */
  open: boolean;
}

export function listed<T extends { source: Source }>(rows: T[], open: boolean): T[] {
  return rows.filter((row) => (row.source === "refused") === open);
}

export function SourceTag({ source, chosen }: { source: Source; chosen: boolean }) {
  if (chosen) return <Tag tone="info">Not saved yet</Tag>;
  if (source === "refused") return <Tag tone="bad">Needs a choice</Tag>;
  if (source === "ignored") return <Tag tone="warn">Ignored</Tag>;
  return source === "mapped" ? <Tag tone="good">Remembered</Tag> : null;
}
