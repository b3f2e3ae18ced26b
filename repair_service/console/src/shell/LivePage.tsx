import { MapPanel } from "../map/MapPanel";
import { RequestsPanel } from "../requests/RequestsPanel";
import { Details } from "../side/Details";
import { History } from "../side/History";
import { WhatChanged } from "../side/WhatChanged";
import { selection } from "../state/focus";
import type { Live } from "../state/live";
import { TimelinePanel } from "../timeline/TimelinePanel";
import { Side } from "./Side";
import { Summary } from "./Summary";

export function LivePage({ day }: { day: Live }) {
  return (
    <>
      <div class="board">
        <Summary day={day} />
        <TimelinePanel day={day} />
        <MapPanel />
        <RequestsPanel day={day} />
      </div>
      <Side>
        {selection.value ? (
          <Details of={selection.value} day={day} />
        ) : (
          <>
            <WhatChanged day={day} />
            <History day={day} />
          </>
        )}
      </Side>
    </>
  );
}
