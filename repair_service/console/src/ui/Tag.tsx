import type { ComponentChildren } from "preact";

type Tone = "good" | "info" | "warn" | "bad";

export function Tag({ tone, children }: { tone: Tone; children: ComponentChildren }) {
  return <span class={`tag ${tone}`}>{children}</span>;
}
