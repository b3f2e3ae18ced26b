import { useSignal } from "@preact/signals";
import { ChevronsDownUp, ChevronsUpDown } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { plansOf } from "../model/days";
import { allLegs } from "../model/legs";
import { airframesOf } from "../model/shifts";
import { count } from "../model/words";
import { date } from "../state/address";
import { board } from "../state/board";
import { now, zoneName } from "../state/clock";
import { Panel } from "../ui/Panel";
import { type Zoomable, ZoomTools } from "../ui/ZoomTools";
import { drawChart } from "./chart";
import { isIdle } from "./rows";
import "./timeline.css";

const KEY = {
  "loaded flown": "Landed",
  "loaded airborne": "Airborne",
  "loaded flown assumed": "Assumed",
  "loaded planned": "Planned",
  "ferry planned": "Empty",
  "loaded planned emergent": "Emergent",
  diversion: "Diverted",
  "loaded planned moved": "Changed",
};
const KEY_MARKS: Record<string, string> = { Assumed: "?", Emergent: "!" };

export function TimelinePanel() {
  const [container, chart] = [useRef<HTMLDivElement>(null), useRef<Zoomable | null>(null)];
  const withIdle = useSignal(!allLegs(...plansOf(board.value)).length);
  const idle = [...airframesOf(board.value).values()].filter((all) =>
    isIdle(all, now.value),
  ).length;

  useEffect(() => {
    if (container.current) chart.current = drawChart(container.current, withIdle);
    return chart.current?.destroy;
  }, []);

  const tools = (
    <>
      <ul class="key" aria-label="Key">
        {Object.entries(KEY).map(([look, name]) => (
          <li key={name}>
            <i class={`leg ${look}`} aria-hidden>
              {KEY_MARKS[name]}
            </i>{" "}
            {name}
          </li>
        ))}
      </ul>
      <div class="row push">
        {idle > 0 && (
          <button
            type="button"
            class="quiet small"
            aria-expanded={withIdle.value}
            onClick={() => {
              withIdle.value = !withIdle.value;
            }}
          >
            {withIdle.value ? <ChevronsDownUp /> : <ChevronsUpDown />}
            {count(idle, "idle aircraft", "idle aircraft")}
          </button>
        )}
        <ZoomTools of={chart} whole={date.value ? "Show the whole day" : "Back to now"} />
      </div>
    </>
  );
  return (
    <Panel title="Timeline" class="timeline" tools={tools}>
      <div class="chart">
        <div ref={container} />
        <span class="zone">{zoneName}</span>
      </div>
    </Panel>
  );
}
