import { CheckCheck } from "lucide-preact";
import type { Live } from "../model/days";
import { may } from "../state/session";
import { confirmWith } from "../state/toast";
import { Problems } from "../ui/Problems";
import { Time } from "../ui/Time";
import { useAction } from "../ui/useAction";
import { recordTold } from "./record";

/** For a planner who has sent the whole plan out. Its routine pickups become promises. */
export function TellEveryone({ day: { plan, log } }: { day: Live }) {
  const { run, busy, problems } = useAction();
  if (!may("planner")) return null;
  const last = log.findLast(
    (entry) => entry.type === "told" && !(entry.request || entry.aircraft || entry.retracted_by),
  );
  const tell = async () => {
    await recordTold(plan);
    confirmWith(`Told: everyone, of version ${plan.version}`);
  };
  return (
    <div class="stack">
      {last && (
        <p class="muted">
          Everyone was told at <Time of={last.at} /> by {last.sender}.
        </p>
      )}
      {(!last || plan.to_tell.length > 0) && (
        <button
          type="button"
          title="Every crew and hospital has this version. Its pickup times become promises."
          aria-busy={busy}
          onClick={() => run(tell)}
        >
          <CheckCheck /> Mark the whole plan as told
        </button>
      )}
      <Problems of={problems} />
    </div>
  );
}
