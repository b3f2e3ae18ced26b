import type { Schemas } from "../api/types";
import { dayAndMonth } from "../model/time";
import { decideOffer } from "../state/nightly";
import { may } from "../state/session";
import { Problems } from "../ui/Problems";
import { Time } from "../ui/Time";
import { useAction } from "../ui/useAction";

/** The next day's first aircraft, for an urgent patient whom this day cannot fly. */
export function Offer({ of: offer }: { of: Schemas["Offer"] }) {
  const { run, busy, problems } = useAction();
  const { to, request, first_flight: flight } = offer;
  return (
    <div class="offer">
      <p>
        {flight ? (
          <>
            On {dayAndMonth(to)}, <b>{flight.aircraft}</b> could pick up at{" "}
            <Time of={flight.pickup} at={request.origin} /> and land at{" "}
            <Time of={flight.dropoff} at={request.destination} />.
          </>
        ) : (
          `No flight has been found on ${dayAndMonth(to)} either.`
        )}
      </p>
      {may("dispatcher") && (
        <button
          type="button"
          class={flight ? "small primary" : "small"}
          aria-label={`Carry over ${offer.id}`}
          aria-busy={busy}
          onClick={() => run(() => decideOffer(offer, "carry"))}
        >
          Carry over
        </button>
      )}
      <Problems of={problems} />
    </div>
  );
}
