import { CalendarClock, Hourglass, Moon, Unplug } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { count } from "../model/words";
import { date, link, page } from "../state/address";
import { board } from "../state/board";
import { connected } from "../state/connection";
import { statuses } from "../state/live";
import { nightly, urgentOffer } from "../state/nightly";
import { atPresent, present } from "../state/present";
import { AlarmBar } from "../telling/AlarmBar";
import { FeedBanner } from "../weather/Feed";

/** Most repairs are done sooner than this, and a banner that flickers is soon ignored. */
const GRACE_MS = 1500;

export function Banners() {
  return (
    <>
      <AlarmBar />
      <Notices />
    </>
  );
}

function Notices() {
  const lagging = board.value
    .flatMap((day) => statuses.value[day.date] ?? [])
    .filter((each) => each.behind && each.version > 0);
  const heard = lagging.find(({ failing }) => failing) ?? lagging[0];
  const behind = useLasting(heard !== undefined);
  const { runs = [], carry_overs = [], today = "" } = nightly.value ?? {};
  // An urgent patient's offer stands beside them in the list of requests.
  const listed = ({ date, id }: Schemas["Offer"]) =>
    page.value === "live" && urgentOffer(date, id) && board.value.some((day) => day.date === date);
  const offers = carry_overs.filter((offer) => !listed(offer));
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
      <FeedBanner />
      {failed && (
        <p class="warn">
          <Moon /> <b>The nightly job could not plan {failed.date}.</b>
          <a href={link({ date: failed.date, page: "plan" })}>See why</a>
        </p>
      )}
      {offers.length > 0 && page.value !== "plan" && (
        <p class="info">
          <Moon /> {count(offers.length, "unserved request")} may be carried over.
          <a href={link({ date: offers[0]?.to, page: "plan" })}>Decide</a>
        </p>
      )}
      {omitsPartOfNow() && (
        <p class="info">
          <CalendarClock />{" "}
          {atPresent.value
            ? "This date is only a part of now: another day's crews are at work too."
            : `This is not now. An emergent call goes to the crews on duty, and any other report to ${date}.`}{" "}
          <a href={link({ date: "" })}>Go to now</a>
        </p>
      )}
    </div>
  );
}

/** The Live page is on a date that leaves out some of the present. */
function omitsPartOfNow(): boolean {
  if (!date.value || page.value !== "live" || !present.value || present.value.driven) return false;
  return present.value.dates.some((each) => each !== date.value);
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
