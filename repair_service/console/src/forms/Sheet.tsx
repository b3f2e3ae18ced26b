import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { closeTask } from "../state/focus";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import "./forms.css";

interface Props {
  title: string;
  buttons: ComponentChildren;
  onSubmit(): void;
  /** Ctrl+Enter. */
  onHurry?(): void;
  children: ComponentChildren;
}

/** The frame of a form in the side column. The plan stays in sight beside it. */
export function Sheet({ title, buttons, onSubmit, onHurry = onSubmit, children }: Props) {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  useEffect(
    () => () => {
      if (document.activeElement === document.body) opener?.focus();
    },
    [],
  );
  return (
    <Panel title={title} class="task" onClose={closeTask}>
      <form
        noValidate
        onSubmit={(submit) => {
          submit.preventDefault();
          onSubmit();
        }}
        onKeyDown={(press) => {
          if (press.key !== "Enter") return;
          const hurried = press.ctrlKey || press.metaKey;
          // Enter sends from every field, a note and a drop-down list included.
          const inField = (press.target as Element).matches("textarea, select") && !press.shiftKey;
          if (!hurried && !inField) return;
          press.preventDefault();
          (hurried ? onHurry : onSubmit)();
        }}
      >
        <Scroll class="padded stack">{children}</Scroll>
        <footer>{buttons}</footer>
      </form>
    </Panel>
  );
}
