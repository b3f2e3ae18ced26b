import { answer, api } from "../api/client";
import { longDate } from "../model/time";
import { date, link } from "../state/address";
import { status } from "../state/live";
import { may } from "../state/session";
import { useAnswer } from "../ui/useAnswer";
import { Side } from "./Side";

const MOST_DAYS = 7;

export function NoPlan() {
  const days = useAnswer(() => answer(api.GET("/api/days")), [date.value]).value ?? [];
  const heard = status.value;
  return (
    <>
      <div class="panel no-plan">
        {!heard || heard.seeded ? (
          <p class="muted">{heard?.version === 0 ? "The day is being planned…" : "Loading…"}</p>
        ) : (
          <>
            <h2>No plan for {longDate(date.value)} yet</h2>
            <p class="muted">It will appear here as soon as there is one.</p>
            <a class="button primary" href={link({ page: "plan" })}>
              {may("planner") ? "Plan this day" : "See its bookings"}
            </a>
            <p class="row wrap">
              {days.slice(-MOST_DAYS).map((day) => (
                <a key={day.date} href={link({ date: day.date })}>
                  {day.date}
                </a>
              ))}
            </p>
          </>
        )}
      </div>
      <Side />
    </>
  );
}
