import { useEffect } from "preact/hooks";
import { answer, api } from "../api/client";
import { longDate } from "../model/time";
import { isBlank, standing } from "../setup/standing";
import { date, link } from "../state/address";
import { loading } from "../state/board";
import { statuses } from "../state/live";
import { pageDate } from "../state/present";
import { may } from "../state/session";
import { useAnswer } from "../ui/useAnswer";

const MOST_DAYS = 7;

export function NoPlan() {
  const days = useAnswer(() => answer(api.GET("/api/days")), [pageDate.value]).value;
  const heard = statuses.value[pageDate.value];
  const lacksFleet = days?.length === 0 && standing.value?.aircraft.length === 0;
  const isNew = days?.length === 0 && !date.value && isBlank.value;
  useEffect(() => {
    if (isNew && may("planner")) location.replace(link({ page: "setup" }));
  }, [isNew]);
  if (isNew) {
    return (
      <div class="panel no-plan">
        <h2>Skymend has not been set up yet</h2>
        <p class="muted">A planner chooses its time zone and fleet, on first signing in.</p>
      </div>
    );
  }
  return (
    <div class="panel no-plan">
      {loading.value || heard?.seeded ? (
        <p class="muted">{heard?.version === 0 ? "The day is being planned…" : "Loading…"}</p>
      ) : (
        <>
          <h2>No plan for {longDate(pageDate.value)} yet</h2>
          <p class="muted">It will appear here as soon as there is one.</p>
          <a class="button primary" href={link({ date: pageDate.value, page: "plan" })}>
            {may("planner") ? "Plan this day" : "See its bookings"}
          </a>
          {lacksFleet && may("planner") && (
            <a href={link({ page: "setup", tab: "fleet" })}>Set up your fleet first</a>
          )}
          <p class="row wrap">
            {days?.slice(-MOST_DAYS).map((day) => (
              <a key={day.date} href={link({ date: day.date })}>
                {day.date}
              </a>
            ))}
          </p>
        </>
      )}
    </div>
  );
}
