import { Maximize, Minus, Plus } from "lucide-preact";

export interface Zoomable {
  /** Closer for a positive step, and further for a negative one. */
  zoom(step: number): void;
  fit(): void;
  destroy(): void;
}

export function ZoomTools({ of, whole }: { of: { current: Zoomable | null }; whole: string }) {
  const tools = [
    { name: "Zoom in", Icon: Plus, use: () => of.current?.zoom(0.6) },
    { name: "Zoom out", Icon: Minus, use: () => of.current?.zoom(-0.6) },
    { name: whole, Icon: Maximize, use: () => of.current?.fit() },
  ];
  return (
    <div class="zoom-tools">
      {tools.map(({ name, Icon, use }) => (
        <button key={name} type="button" class="icon" aria-label={name} title={name} onClick={use}>
          <Icon />
        </button>
      ))}
    </div>
  );
}
