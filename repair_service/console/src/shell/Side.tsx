import type { ComponentChildren } from "preact";
import { task } from "../state/focus";
import "../side/side.css";

/** The right-hand column. An open form takes the whole of it. */
export function Side({ children }: { children?: ComponentChildren }) {
  return <div class="side">{task.value ?? children}</div>;
}
