import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  class?: string;
  /** Beside the title. */
  tools?: ComponentChildren;
  onClose?: () => void;
  children: ComponentChildren;
}

export function Panel({ title, class: kind = "", tools, onClose, children }: Props) {
  return (
    <section class={`panel ${kind}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
        {onClose && (
          <button type="button" class="icon push" aria-label="Close" title="Esc" onClick={onClose}>
            <X />
          </button>
        )}
      </header>
      {children}
    </section>
  );
}
