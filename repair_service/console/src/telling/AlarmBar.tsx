import { BellRing, VolumeX } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { dayAndMonth } from "../model/time";
import { pageDate } from "../state/present";
import { may } from "../state/session";
import { onFirstClick } from "../ui/clicks";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { useAction } from "../ui/useAction";
import { review } from "../weather/proposals";
import { type Ringing, ringing } from "./alarms";
import { drawAttention } from "./attention";
import { recordAcknowledged } from "./record";
import { soundBlocked } from "./sound";
import "./telling.css";

/** On every page, until someone at any desk acknowledges each alarm. */
export function AlarmBar() {
  useEffect(drawAttention, []);
  const alarms = ringing.value;
  if (!alarms.length) return null;
  const plain = alarms.filter(({ proposal }) => !proposal);
  const several = plain.length > 1 && may("dispatcher");
  return (
    <section class="alarms" aria-label="Alarms">
      <Scroll>
        <div role="alert">
          {alarms.map((alarm) => (
            <div key={alarm.tag} class="alarm">
              <BellRing />
              <p>
                <b>{alarm.message}</b>
                {alarm.date !== pageDate.value && ` (Plan of ${dayAndMonth(alarm.date)})`}
              </p>
              <Answer to={alarm} />
            </div>
          ))}
        </div>
      </Scroll>
      {(several || soundBlocked.value) && (
        <div class="alarm">
          {soundBlocked.value && (
            <>
              <VolumeX /> <p>The browser blocks sound until you click this page.</p>
            </>
          )}
          {several && <Acknowledge alarms={plain} label={`Acknowledge all ${plain.length}`} />}
        </div>
      )}
    </section>
  );
}

function Answer({ to: alarm }: { to: Ringing }) {
  const { proposal, headline } = alarm;
  if (!proposal) return <Acknowledge alarms={[alarm]} label="Acknowledge" name={headline} />;
  return (
    <button
      type="button"
      class="small push"
      aria-label={`Review: ${headline}`}
      onClick={() => review(proposal)}
    >
      Review
    </button>
  );
}

function Acknowledge({ alarms, label, name }: { alarms: Ringing[]; label: string; name?: string }) {
  const { run, busy, problems } = useAction();
  if (!may("dispatcher")) return null;
  const acknowledge = () => Promise.all(alarms.map(({ key }) => recordAcknowledged(key)));
  return (
    <>
      <button
        type="button"
        class="small push"
        aria-label={name && `${label}: ${name}`}
        aria-busy={busy}
        onClick={onFirstClick(() => run(acknowledge))}
      >
        {label}
      </button>
      <Problems of={problems} />
    </>
  );
}
