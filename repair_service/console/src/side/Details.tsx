import type { Thing } from "../model/days";
import { spoken } from "../model/words";
import { dayOn } from "../state/board";
import { selection } from "../state/focus";
import { nameOf } from "../state/names";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { AircraftDetails } from "./AircraftDetails";
import { AirportDetails } from "./AirportDetails";
import { LegDetails } from "./LegDetails";
import { RequestDetails } from "./RequestDetails";

const VIEWS = {
  aircraft: AircraftDetails,
  request: RequestDetails,
  leg: LegDetails,
};

export function Details({ of: thing }: { of: Thing }) {
  const close = () => {
    selection.value = null;
  };
  return (
    <Panel
      title={thing.kind === "leg" ? "Leg" : `${spoken(thing.kind)} ${nameOf(thing)}`}
      class="details"
      onClose={close}
    >
      <Scroll class="padded stack">
        <Body {...thing} />
      </Scroll>
    </Panel>
  );
}

function Body({ kind, id, date = "" }: Thing) {
  if (kind === "airport") return <AirportDetails id={id} />;
  const [View, day] = [VIEWS[kind], dayOn(date)];
  return day ? <View id={id} day={day} /> : <p class="muted">Its day is over.</p>;
}
