import { spoken } from "../model/words";
import { type Selection, selection, shownPlan } from "../state/focus";
import type { Live } from "../state/live";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { AircraftDetails } from "./AircraftDetails";
import { AirportDetails } from "./AirportDetails";
import { LegDetails } from "./LegDetails";
import { RequestDetails } from "./RequestDetails";

const VIEWS = {
  aircraft: AircraftDetails,
  request: RequestDetails,
  airport: AirportDetails,
  leg: LegDetails,
};

export function Details({ of: { kind, id }, day }: { of: Selection; day: Live }) {
  const View = VIEWS[kind];
  const close = () => {
    selection.value = null;
  };
  return (
    <Panel title={kind === "leg" ? "Leg" : `${spoken(kind)} ${id}`} class="details" onClose={close}>
      <Scroll class="padded stack">
        <View id={id} day={day} plan={shownPlan.value ?? day.plan} />
      </Scroll>
    </Panel>
  );
}
