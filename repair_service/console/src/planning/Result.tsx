import { allLegs } from "../model/legs";
import { money } from "../model/words";
import { Troubles } from "../requests/Troubles";
import { Proof } from "../side/Changes";
import { CostParts } from "../side/CostParts";
import { Hedges } from "../side/Hedges";
import { link } from "../state/address";
import { live } from "../state/live";
import { TellEveryone } from "../telling/TellEveryone";
import { Facts } from "../ui/Facts";
import { Panel } from "../ui/Panel";
import { Scroll } from "../ui/Scroll";
import { Downloads } from "./Downloads";

export function Result() {
  const day = live.value;
  if (!day) {
    return (
      <Panel title="Plan" class="result">
        <p class="empty">This date has not been solved yet.</p>
      </Panel>
    );
  }
  const { plan } = day;
  const requests = day.day.requests.length;
  const legs = allLegs(plan);
  return (
    <Panel
      title="Plan"
      class="result"
      tools={
        <a class="push" href={link({ page: "live" })}>
          Timeline and map
        </a>
      }
    >
      <Scroll class="padded stack">
        <div class="row">
          <span class="figure">{money(plan.cost.total, day.day.currency)}</span>
          <span class="muted">in cost</span>
          <span class="push">
            <Proof plan={plan} />
          </span>
        </div>
        <Facts
          of={{
            Served: `${requests - plan.unserved.length} of ${requests}`,
            "Aircraft used": `${new Set(legs.map((leg) => leg.aircraft)).size} of ${day.day.aircraft.length}`,
            Legs: `${legs.length}, of which ${legs.filter((leg) => !leg.patients.length).length} empty`,
            Version: plan.version,
          }}
        />
        <CostParts plan={plan} />
        <Hedges plan={plan} />
        <TellEveryone day={day} />
        <Downloads />
        <Troubles days={[day]} />
      </Scroll>
    </Panel>
  );
}
