import { useLayoutEffect, useRef } from "preact/hooks";
import type { DayEvent, Request, Schemas } from "../api/types";
import type { Ranked } from "../forms/calls";
import { shiftsOf } from "../model/shifts";
import { weekday } from "../model/time";
import { count, signedMoney } from "../model/words";
import { inZone, now } from "../state/clock";
import { currencyOf, days } from "../state/live";
import { nameOf } from "../state/names";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import { isDelay, moveWords, timeWords } from "./Changes";

interface Props {
  of: Ranked;
  request: Pick<Request, "origin" | "destination">;
  /** The plan has moved on, and a new ranking is on its way. */
  stale: boolean;
  /** The unranked aircraft were asked about in vain. */
  restFailed?: boolean;
  verb: string;
  onChoose(event: DayEvent, date: string): void;
}

/** The aircraft that could take a request, best first, and why the others cannot. */
export function Ranking({ of, request, stale, restFailed, verb, onChoose }: Props) {
  const { options, ruled_out, unranked = [], order_proven } = of;
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    box.current?.querySelector("li")?.scrollIntoView({ block: "nearest" });
    box.current?.querySelector("button")?.focus();
  }, []);
  const all = [...options, ...ruled_out, ...unranked];
  const name = ({ aircraft, date }: (typeof all)[number]) =>
    all.some((other) => other.aircraft === aircraft && other.date !== date)
      ? `${aircraft} (${weekday(date)})`
      : aircraft;
  const severalDays = new Set(all.map(({ date }) => date)).size > 1;

  return (
    <div ref={box} class="stack" aria-busy={stale}>
      <h3>{options.length ? "Options, best first" : "No aircraft can take it"}</h3>
      <ol class="options" aria-label="Options">
        {options.map((option, place) => (
          <li key={name(option)}>
            <div>
              <p>
                <b>
                  {place + 1}. {name(option)}
                </b>{" "}
                <OffDuty of={option} /> {!option.proven && <Tag tone="warn">Not proven</Tag>}
              </p>
              <p>
                <span class="muted">Pickup</span> <Time of={option.pickup} at={request.origin} />{" "}
                <span class="muted">· dropoff</span>{" "}
                <Time of={option.dropoff} at={request.destination} />
              </p>
              <Effects of={option} />
              <p>
                <span class="muted">Cost</span>{" "}
                {signedMoney(option.extra_cost, currencyOf(option.date))}
              </p>
            </div>
            {option.event && (
              <button
                type="button"
                class={place ? "small" : "small primary"}
                aria-label={`${verb} ${name(option)}`}
                aria-disabled={stale}
                onClick={() => !stale && option.event && onChoose(option.event, option.date)}
              >
                {verb}
              </button>
            )}
          </li>
        ))}
      </ol>
      {order_proven === false && options.length > 0 && (
        <p class="muted">These are the best found. It is not proven that no other is better.</p>
      )}
      {unranked.length > 0 && (
        <p class="muted" role="status">
          {restFailed
            ? `${unranked.length} more aircraft could not be ranked.`
            : `Ranking ${unranked.length} more aircraft…`}
        </p>
      )}
      {ruled_out.length > 0 && (
        <details open={!options.length}>
          <summary>{count(ruled_out.length, "aircraft", "aircraft")} ruled out</summary>
          <ul class="reasons">
            {ruled_out.map((out) => (
              <li key={name(out)}>
                {out.message} {severalDays && <small>({weekday(out.date)})</small>}
              </li>
            ))}
          </ul>
        </details>
      )}
    </div>
  );
}

/** Says that the crew has yet to come on duty, which is why it would be so late. */
function OffDuty({ of: { aircraft, date } }: { of: Schemas["DatedOption"] }) {
  const day = days.value[date];
  const shift = day && shiftsOf(day).find(({ id }) => id === aircraft);
  if (!shift || shift.start <= now.value) return null;
  return (
    <small>
      on duty from <Time of={inZone(shift.start)} />
    </small>
  );
}

/** What an option does to patients who are in the plan already. */
function Effects({ of: { times, displaced, date } }: { of: Schemas["DatedOption"] }) {
  const name = (id: string) => nameOf({ kind: "request", id, date });
  if (!times.length && !displaced.length)
    return <p class="muted">Displaces nobody, delays nobody</p>;
  return (
    <>
      {times.map((moved) => (
        <p key={moved.request} class={isDelay(moved) ? "delay" : "muted"}>
          {name(moved.request)} {timeWords(moved)}
        </p>
      ))}
      {displaced.map((move) => (
        <p key={move.request} class={move.kind === "dropped" ? "bad-text" : "muted"}>
          {name(move.request)} {moveWords(move)}
        </p>
      ))}
    </>
  );
}
