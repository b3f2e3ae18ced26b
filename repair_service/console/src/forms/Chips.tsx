import { X } from "lucide-preact";

export function Chips({ items, onChange }: { items: string[]; onChange(items: string[]): void }) {
  return (
    <div class="chips">
      {items.map((item) => (
        <button
          key={item}
          type="button"
          aria-label={`Remove ${item}`}
          onClick={() => onChange(items.filter((other) => other !== item))}
        >
          {item} <X />
        </button>
      ))}
    </div>
  );
}
