import { Check } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import type { WeatherProposal } from "../api/types";
import { Confirm } from "../ui/Confirm";
import { onFirstClick } from "../ui/clicks";
import { classes } from "../ui/element";
import { OwnDay } from "../ui/OwnDay";
import { Panel } from "../ui/Panel";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { Effect } from "./Effect";
import {
  type Decision,
  decide,
  mayDecide,
  nextProposal,
  picked,
  proposals,
  refusal,
} from "./proposals";
import { ageOf } from "./reports";
import "./weather.css";

/** What reports would change in the plan. With nothing to decide, it takes no room. */
export function Proposals() {
  const waiting = proposals.value;
  useEffect(() => {
    if (!waiting.length) refusal.value = [];
  }, [waiting.length]);
  if (!waiting.length) return null;
  const state = (
    <>
      <Tag tone={waiting[0]?.urgent ? "bad" : "warn"}>{waiting.length} to decide</Tag>
      {waiting.length > 1 && mayDecide() && (
        <span class="push">
          <Confirm verb="Accept all" what="proposals" onConfirm={() => decide("accept", waiting)} />
        </span>
      )}
    </>
  );
  return (
    <Panel title="Weather" class="proposals" tools={state}>
      <Problems of={refusal.value} />
      <Scroll>
        <ol>
          {waiting.map((each) => (
            <ProposalLine key={each.id} of={each} />
          ))}
        </ol>
      </Scroll>
    </Panel>
  );
}

function ProposalLine({ of: proposal }: { of: WeatherProposal }) {
  const { id, date, summary, raw, urgent } = proposal;
  const [line, next] = [useRef<HTMLLIElement>(null), nextProposal.value?.id === id];
  // The key must not accept a line that is out of sight.
  useEffect(() => {
    const list = line.current?.closest(".scroll");
    if (next && list && picked.peek() !== id) list.scrollTop = 0;
  }, [next]);
  // On release: the lines change height with the highlight, and a press must find its button.
  const pick = () => {
    picked.value = id;
  };
  const press = (decision: Decision) => onFirstClick(() => decide(decision, [proposal]));
  return (
    <li
      ref={line}
      class={classes("proposal", next && "next", urgent && "urgent")}
      tabIndex={-1}
      onPointerUp={pick}
      onKeyUp={pick}
    >
      <p>
        <b>{summary}</b>
        <OwnDay date={date} />
      </p>
      <div class="row">
        {mayDecide() && (
          <>
            <button
              type="button"
              class={next ? "small primary" : "small"}
              aria-label={`Accept: ${summary}`}
              aria-keyshortcuts={next ? "a" : undefined}
              onClick={press("accept")}
            >
              <Check /> Accept {next && <kbd aria-hidden>A</kbd>}
            </button>
            <button
              type="button"
              class="small"
              aria-label={`Dismiss: ${summary}`}
              onClick={press("dismiss")}
            >
              Dismiss
            </button>
          </>
        )}
        <small class="push">Report {ageOf(proposal)}</small>
      </div>
      <Effect of={proposal} inFull={next && mayDecide()} />
      <p class="raw">{raw}</p>
    </li>
  );
}
