import { MapPanel } from "../map/MapPanel";
import { RequestsPanel } from "../requests/RequestsPanel";
import { Details } from "../side/Details";
import { History } from "../side/History";
import { WhatChanged } from "../side/WhatChanged";
import { date } from "../state/address";
import { board, loading } from "../state/board";
import { selection } from "../state/focus";
import { ToTell } from "../telling/ToTell";
import { TimelinePanel } from "../timeline/TimelinePanel";
import { Proposals } from "../weather/Proposals";
import { NoPlan } from "./NoPlan";
import { Side } from "./Side";
import { Summary } from "./Summary";

/** The side stays in place whatever becomes of the board, so that a form keeps what is typed. */
export function LivePage() {
  const drawn = !loading.value && board.value.length > 0;
  return (
    <>
      {drawn ? (
        <div class="board" key={date.value}>
          <Summary />
          <TimelinePanel />
          <MapPanel />
          <RequestsPanel />
        </div>
      ) : (
        <NoPlan />
      )}
      <Side>
        {drawn && <Proposals />}
        {drawn && <ToTell />}
        {drawn &&
          (selection.value ? (
            <Details of={selection.value} />
          ) : (
            <>
              <WhatChanged />
              <History />
            </>
          ))}
      </Side>
    </>
  );
}
