import type { ComponentChildren } from "preact";

/** An area that scrolls by itself, and by the keyboard too. */
export function Scroll(props: { class?: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has the focus
    <div class={`scroll ${props.class ?? ""}`} tabIndex={0}>
      {props.children}
    </div>
  );
}
