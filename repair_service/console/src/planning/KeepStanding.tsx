import type { Day } from "../api/types";
import { count } from "../model/words";
import { changeStanding } from "../setup/standing";
import { confirmWith } from "../state/toast";
import { Confirm } from "../ui/Confirm";
import { Problems } from "../ui/Problems";
import { useAction } from "../ui/useAction";

export function KeepStanding({ day }: { day: Day }) {
  const { run, problems } = useAction();
  async function keep() {
    await changeStanding((held) => ({ ...day, currency: day.currency ?? held.currency }));
    const { aircraft } = day;
    confirmWith(
      `New days now start from these rules and ${count(aircraft.length, "aircraft", "aircraft")}`,
    );
  }
  return (
    <span class="row push">
      <Problems of={problems} />
      <span class="muted">Start every new day from this fleet, wind and rules</span>
      <Confirm verb="Keep as standing" what="fleet" onConfirm={() => run(keep)} />
    </span>
  );
}
