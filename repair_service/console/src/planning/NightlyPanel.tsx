import { answer, api, on } from "../api/client";
import type { Schemas } from "../api/types";
import { count } from "../model/words";
import { date } from "../state/address";
import { decideOffer, nightly, readNightly } from "../state/nightly";
import { may } from "../state/session";
import { Confirm } from "../ui/Confirm";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { useAction } from "../ui/useAction";
import { rebase } from "./draft";

export function NightlyPanel() {
  const { run, busy, problems } = useAction();
  if (!nightly.value) return null;
  const { at, timezone, runs, carry_overs } = nightly.value;

  const act = (call: () => Promise<unknown>) =>
    run(async () => {
      await call();
      await rebase(date.value);
    });
  const decide = (offer: Schemas["Offer"], decision: "carry" | "drop") =>
    act(() => decideOffer(offer, decision));
  const runNow = may("planner") && (
    <button
      type="button"
      class="small push"
      aria-busy={busy}
      onClick={() =>
        act(() => answer(api.POST("/api/days/{date}/nightly", on(date.value))).finally(readNightly))
      }
    >
      Run it for this date
    </button>
  );

  return (
    <Panel title="Nightly job" class="nightly" tools={runNow}>
      <Scroll class="padded stack">
        <p class="muted">
          {at ? `It plans tomorrow at ${at}, ${timezone}.` : "Its schedule is off."}
        </p>
        <Problems of={problems} />
        {carry_overs.map((offer) => (
          <div key={offer.date + offer.id} class="outcome stack">
            <p>
              <b>{offer.id}</b> {offer.request.origin} → {offer.request.destination} went unserved
              on {offer.date}. <span class="muted">{offer.reason}</span>
            </p>
            {may("dispatcher") && (
              <div class="row">
                <button type="button" class="small primary" onClick={() => decide(offer, "carry")}>
                  Carry over to {offer.to}
                </button>
                <Confirm verb="Drop" what={offer.id} onConfirm={() => decide(offer, "drop")} />
              </div>
            )}
          </div>
        ))}
        {runs.map(({ date, status, attempts, files, errors, warnings }) => (
          <div key={date} class="stack">
            <p>
              <b>{date}</b>{" "}
              {status === "done" ? (
                <Tag tone="good">Planned</Tag>
              ) : (
                <Tag tone="bad">Failed {count(attempts, "time")}</Tag>
              )}{" "}
              <span class="muted">{files.join(", ")}</span>
            </p>
            <Problems of={errors} />
            <Problems warning of={warnings} />
          </div>
        ))}
      </Scroll>
    </Panel>
  );
}
