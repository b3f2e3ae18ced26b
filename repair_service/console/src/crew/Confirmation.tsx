import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

const ARMED_AFTER_MS = 500;

interface Props {
  title: string;
  children: ComponentChildren;
  onSend(): void;
  onClose(): void;
}

/** The second press that every report takes. A double tap comes too soon to count. */
export function Confirmation({ title, children, onSend, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    dialog.current?.showModal();
    const timer = setTimeout(() => setArmed(true), ARMED_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  const send = () => {
    setArmed(false);
    onSend();
    onClose();
  };
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      <fieldset disabled={!armed}>
        {children}
        <button type="button" class="primary" onClick={send}>
          Send
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </fieldset>
    </dialog>
  );
}
