/** Puts each name where it covers nothing, the most important first, and hides the rest. */

const BY_IMPORTANCE = [
  ".doubt",
  ".marked",
  ".closed",
  ".partly-closed",
  ".aircraft",
  ".at-risk",
  ".parked",
  ".airport",
];
const SIDES = ["right", "left", "above", "below"] as const;

interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function placeLabels(container: HTMLElement) {
  const frame = container.getBoundingClientRect();
  const markers = new Set(
    BY_IMPORTANCE.flatMap((kind) => [...container.querySelectorAll<HTMLElement>(`div${kind}`)]),
  );
  // Every size is read before any label moves, so that the page is laid out once.
  const measured = [...markers].map((marker) => ({
    marker,
    symbol: marker.getBoundingClientRect(),
    name: marker.querySelector(".name")?.getBoundingClientRect() ?? frame,
  }));
  const taken: Box[] = [
    ...measured.map(({ symbol }) => symbol),
    ...[...document.querySelectorAll(".map :is(.leaflet-control, .zoom-tools)")].map((each) =>
      each.getBoundingClientRect(),
    ),
  ];
  for (const { marker, symbol, name } of measured) {
    const side = SIDES.find((each) => {
      const box = beside(symbol, name, each);
      return within(box, frame) && !taken.some((other) => other !== symbol && overlap(box, other));
    });
    const chosen = side ?? (marker.matches(".doubt, .marked, .closed") ? "right" : undefined);
    marker.dataset.side = chosen ?? "none";
    if (chosen) taken.push(beside(symbol, name, chosen));
  }
}

function beside(symbol: Box, { width, height }: DOMRect, side: (typeof SIDES)[number]): Box {
  const [x, y] = [
    (symbol.left + symbol.right - width) / 2,
    (symbol.top + symbol.bottom - height) / 2,
  ];
  const left = { right: symbol.right, left: symbol.left - width, above: x, below: x }[side];
  const top = { right: y, left: y, above: symbol.top - height, below: symbol.bottom }[side];
  return { left, top, right: left + width, bottom: top + height };
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function within(a: Box, b: Box): boolean {
  return a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
}
