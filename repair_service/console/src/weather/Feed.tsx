import { CloudOff } from "lucide-preact";
import type { Schemas } from "../api/types";
import { instant } from "../model/time";
import { inZone } from "../state/clock";
import { connected } from "../state/connection";
import { Time } from "../ui/Time";
import { unanswered, weather } from "./reports";

/** For the banners: whatever keeps new reports from this page. */
export function FeedBanner() {
  const feed = weather.value?.feed;
  if (!connected.value) return null;
  if (unanswered.value)
    return (
      <p class="warn">
        <CloudOff /> <b>The weather cannot be fetched.</b> Newer reports may be missing here.
      </p>
    );
  if (feed?.state !== "slow" && feed?.state !== "failing") return null;
  return (
    <p class="warn">
      <CloudOff />
      <span>
        <b>Weather reports may be {feed.state === "slow" ? "late" : "missing"}.</b>{" "}
        <FeedWords of={feed} />
      </span>
    </p>
  );
}

export function FeedWords({ of: { message, succeeded_at } }: { of: Schemas["FeedState"] }) {
  const feed = message ? `${message} It` : "The weather feed";
  if (!succeeded_at) return <>{feed} has brought nothing yet.</>;
  return (
    <>
      {feed} last worked at <Time of={inZone(instant(succeeded_at))} />.
    </>
  );
}
