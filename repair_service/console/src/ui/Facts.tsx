import type { ComponentChild } from "preact";

/** Names and values. One without a value is left out. */
export function Facts({ of }: { of: Record<string, ComponentChild> }) {
  return (
    <dl class="facts">
      {Object.entries(of).map(
        ([name, value]) =>
          (value || value === 0) && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
