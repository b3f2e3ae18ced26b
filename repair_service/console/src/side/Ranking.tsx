import { useLayoutEffect, useRef } from "preact/hooks";
import type { DayEvent, Request, Schemas } from "../api/types";
import { count, signed } from "../model/words";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import { isDelay, moveWords, timeWords } from "./Changes";

interface Props {
  of: Pick<Schemas["Options"], "options" | "ruled_out">;
  request: Pick<Request, "origin" | "destination">;
  /** The plan has moved on, and a new ranking is on its way. */
  stale: boolean;
  verb: string;
  onChoose(event: DayEvent): void;
}

/** The aircraft that could take a request, best first, and why the others cannot. */
export function Ranking({ of: { options, ruled_out }, request, stale, verb, onChoose }: Props) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    box.current?.querySelector("li")?.scrollIntoView({ block: "nearest" });
    box.current?.querySelector("button")?.focus();
  }, []);

  return (
    <div ref={box} class="stack" aria-busy={stale}>
      <h3>{options.length ? "Options, best first" : "No aircraft can take it"}</h3>
      <ol class="options" aria-label="Options">
        {options.map((option, place) => (
          <li key={option.aircraft}>
            <div>
              <p>
                <b>
                  {place + 1}. {option.aircraft}
                </b>{" "}
                {!option.proven && <Tag tone="warn">Not proven</Tag>}
              </p>
              <p>
                <span class="muted">Pickup</span> <Time of={option.pickup} at={request.origin} />{" "}
                <span class="muted">· dropoff</span>{" "}
                <Time of={option.dropoff} at={request.destination} />
              </p>
              <Effects of={option} />
              <p>
                <span class="muted">Cost</span> {signed(option.extra_cost)}
              </p>
            </div>
            {option.event && (
              <button
                type="button"
                class={place ? "small" : "small primary"}
                aria-label={`${verb} ${option.aircraft}`}
                aria-disabled={stale}
                onClick={() => !stale && option.event && onChoose(option.event)}
              >
                {verb}
              </button>
            )}
          </li>
        ))}
      </ol>
      {ruled_out.length > 0 && (
        <details open={!options.length}>
          <summary>{count(ruled_out.length, "aircraft", "aircraft")} ruled out</summary>
          <ul class="reasons">
            {ruled_out.map(({ aircraft, message }) => (
              <li key={aircraft}>{message}</li>
            ))}
          </ul>
        </details>
      )}
    </div>
  );
}

/** What an option does to patients who are in the plan already. */
function Effects({ of: { times, displaced } }: { of: Schemas["Option"] }) {
  if (!times.length && !displaced.length)
    return <p class="muted">Displaces nobody, delays nobody</p>;
  return (
    <>
      {times.map((moved) => (
        <p key={moved.request} class={isDelay(moved) ? "delay" : "muted"}>
          {moved.request} {timeWords(moved)}
        </p>
      ))}
      {displaced.map((move) => (
        <p key={move.request} class={move.kind === "dropped" ? "bad-text" : "muted"}>
          {move.request} {moveWords(move)}
        </p>
      ))}
    </>
  );
}
