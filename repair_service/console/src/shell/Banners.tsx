import { CalendarClock, Hourglass, Moon, Unplug } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { count } from "../model/words";
import { date, link, page } from "../state/address";
import { connected, status } from "../state/live";
import { nightly } from "../state/nightly";

/** Most repairs are done sooner than this, and a banner that flickers is soon ignored. */
const GRACE_MS = 1500;

export function Banners() {
  const heard = status.value;
  const behind = useLasting(heard?.behind === true && heard.version > 0);
  const { runs = [], carry_overs = [], today = "" } = nightly.value ?? {};
  const failed = runs.find((run) => run.status === "failed" && run.date >= today);
  return (
    <div class="banners" role="alert">
      {!connected.value && (
        <p class="bad">
          <Unplug /> <b>Connection lost.</b> What you see may be out of date. Reconnecting…
        </p>
      )}
      {connected.value && behind && (
        <p class={heard?.failing ? "bad" : "warn"}>
          <Hourglass /> <b>The plan is behind the events.</b>{" "}
          {heard?.failing
            ? "The repair keeps failing. If the last event was a mistake, undo it in the history."
            : heard?.ready
              ? "The repair is running."
              : "The solver is starting."}
        </p>
      )}
      {failed && (
        <p class="warn">
          <Moon /> <b>The nightly job could not plan {failed.date}.</b>
          <a href={link({ date: failed.date, page: "plan" })}>See why</a>
        </p>
      )}
      {carry_overs.length > 0 && page.value !== "plan" && (
        <p class="info">
          <Moon /> {count(carry_overs.length, "unserved request")} may be carried over.
          <a href={link({ date: carry_overs[0]?.to, page: "plan" })}>Decide</a>
        </p>
      )}
      {heard?.clock === "real" && today && date.value !== today && page.value === "live" && (
        <p class="info">
          <CalendarClock /> This is not today, and a report here belongs to {date}.{" "}
          <a href={link({ date: today })}>Go to today</a>
        </p>
      )}
    </div>
  );
}

function useLasting(condition: boolean): boolean {
  const [lasted, setLasted] = useState(false);
  useEffect(() => {
    setLasted(false);
    const timer = condition ? setTimeout(() => setLasted(true), GRACE_MS) : 0;
    return () => clearTimeout(timer);
  }, [condition]);
  return condition && lasted;
}
