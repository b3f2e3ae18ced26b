import { requestsOf } from "../model/days";
import { allLegs } from "../model/legs";
import { isFinished, presentPart, ridesIn, stageIn, stageName } from "../model/rides";
import { duration } from "../model/time";
import { needsOf, spoken } from "../model/words";
import { Troubles } from "../requests/Troubles";
import { now } from "../state/clock";
import { task } from "../state/focus";
import { townOf } from "../state/places";
import { LastTold } from "../telling/LastTold";
import { Facts } from "../ui/Facts";
import { chanceFact } from "../ui/Fragile";
import { Phone } from "../ui/Phone";
import { Pick } from "../ui/Pick";
import { Time } from "../ui/Time";
import { Actions } from "./Actions";
import { LegList } from "./LegList";
import type { Subject } from "./subject";
import { WhyNot } from "./WhyNot";

export function RequestDetails({ id, day }: Subject) {
  const { date, plan } = day;
  const request = requestsOf(day).find((each) => each.id === id);
  if (!request) return <p class="muted">The day has no such request now.</p>;
  const { origin, destination, sending, receiving } = request;
  const ride = ridesIn(plan).get(id);
  const stage = stageIn(day, id, ride, now.value);
  const part = presentPart(request, ride, plan, now.value);
  const waiting = ["unserved", "pending", "planned", "set_down"].includes(stage);
  const [pin, bars = []] = [day.pins[id], day.bars[id]];
  const apart = day.apart.filter((pair) => pair.includes(id));
  const legs = allLegs(plan).filter((leg) => leg.patients.includes(id));
  const returns = day.day.requests.filter(({ return_of }) => return_of === id);
  const trip = (other: string) => <Pick key={other} kind="request" id={other} date={date} />;
  const askWhyNot = () => {
    task.value = <WhyNot request={request} date={date} />;
  };
  return (
    <>
      <p class="lead">
        {townOf(origin) || origin} → {townOf(destination) || destination}
      </p>
      <Troubles days={[day]} only={{ kind: "request", id }} />
      <Actions
        date={date}
        about={{ request: id, requests: [id] }}
        offer={{
          request_changed: stage !== "cancelled" && stage !== "carried_over" && "Change",
          request_cancelled: waiting && "Cancel",
          patient_set_down: stage === "on_board" && "Set down",
          request_pinned: waiting && "Pin",
          request_unpinned: pin && "Unpin",
          request_barred: waiting && "Bar",
          request_unbarred: bars.length > 0 && "Lift a bar",
          requests_kept_apart: waiting && "Keep apart",
          requests_allowed_together: apart.length > 0 && "Allow together",
        }}
      >
        {waiting && (
          <button type="button" class="small" onClick={askWhyNot}>
            Why not another aircraft?
          </button>
        )}
      </Actions>
      <Facts
        of={{
          Status: stageName(stage, ride, now.value),
          Outlook: !isFinished(stage) && chanceFact({ kind: "request", id, date }),
          "Set down at": part.onward && `${part.request.origin} ${townOf(part.request.origin)}`,
          Care: `${spoken(request.level_of_care ?? "")}, ${spoken(part.request.priority ?? "").toLowerCase()}`,
          Needs: needsOf(request),
          Sending: (sending?.name || sending?.phone) && <Phone {...sending} />,
          Receiving: (receiving?.name || receiving?.phone) && <Phone {...receiving} />,
          "Last told": <LastTold day={day} kind="request" id={id} />,
          "Pickup after": request.pickup_after && <Time of={request.pickup_after} at={origin} />,
          "Pickup before": request.pickup_before && <Time of={request.pickup_before} at={origin} />,
          "Dropoff after": request.dropoff_after && (
            <Time of={request.dropoff_after} at={destination} />
          ),
          "Dropoff before": request.dropoff_before && (
            <Time of={request.dropoff_before} at={destination} />
          ),
          "Longest ride": request.max_time_min && duration(request.max_time_min),
          "Stay at pickup": !!request.pickup_ground_min && duration(request.pickup_ground_min),
          "Stay at dropoff": !!request.dropoff_ground_min && duration(request.dropoff_ground_min),
          "Return trip of": request.return_of && trip(request.return_of),
          "Returns as": returns.length > 0 && (
            <span class="row wrap">{returns.map(({ id }) => trip(id))}</span>
          ),
          "Pinned to": pin,
          "Barred from": bars.join(", "),
          "Apart from": apart
            .flat()
            .filter((other) => other !== id)
            .join(", "),
          Note: request.note,
        }}
      />
      <LegList legs={legs} />
    </>
  );
}
