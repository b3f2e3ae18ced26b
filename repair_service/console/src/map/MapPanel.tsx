import { useEffect, useRef } from "preact/hooks";
import { type Zoomable, ZoomTools } from "../ui/ZoomTools";
import { drawMap } from "./chart";
import { Legend } from "./Legend";
import "./map.css";

export function MapPanel() {
  const [container, map] = [useRef<HTMLDivElement>(null), useRef<Zoomable | null>(null)];
  useEffect(() => {
    if (container.current) map.current = drawMap(container.current);
    return map.current?.destroy;
  }, []);

  return (
    <section class="panel map" aria-label="Map">
      <div class="view">
        <div ref={container} />
        <ZoomTools of={map} whole="Show every airport" />
      </div>
      <Legend />
    </section>
  );
}
