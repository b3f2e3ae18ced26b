import { Check } from "lucide-preact";
import { useEffect, useRef } from "preact/hooks";
import { requestsOf } from "../model/days";
import { sentence } from "../model/words";
import { may } from "../state/session";
import { Confirm } from "../ui/Confirm";
import { onFirstClick } from "../ui/clicks";
import { classes } from "../ui/element";
import { OwnDay } from "../ui/OwnDay";
import { Panel } from "../ui/Panel";
import { Phone } from "../ui/Phone";
import { Pick } from "../ui/Pick";
import { Problems } from "../ui/Problems";
import { Scroll } from "../ui/Scroll";
import { Tag } from "../ui/Tag";
import { Time } from "../ui/Time";
import {
  type Call,
  calls,
  markAllTold,
  markTold,
  mayTell,
  nextCall,
  picked,
  refusal,
} from "./calls";
import "./telling.css";

/** Who believes what is no longer true, soonest first. */
export function ToTell() {
  const waiting = calls.value.length;
  const state = waiting ? (
    <>
      <Tag tone="warn">{waiting} waiting</Tag>
      {may("planner") && mayTell() && (
        <span class="push">
          <Confirm verb="Mark all as told" what="in the list" onConfirm={markAllTold} />
        </span>
      )}
    </>
  ) : (
    <span class="muted push">Nobody is waiting to be told.</span>
  );
  return (
    <Panel title="To tell" class="to-tell" tools={state}>
      <Problems of={refusal.value} />
      {waiting > 0 && (
        <Scroll>
          <ol>
            {calls.value.map((call) => (
              <CallLine key={call.key} call={call} />
            ))}
          </ol>
        </Scroll>
      )}
    </Panel>
  );
}

function CallLine({ call }: { call: Call }) {
  const { key, day, about, due, was, now } = call;
  const [line, next] = [useRef<HTMLLIElement>(null), mayTell() && nextCall.value === call];
  // The key must not mark a line that is out of sight.
  useEffect(() => {
    const list = line.current?.closest(".scroll");
    if (next && list && !picked.peek()) list.scrollTop = 0;
  }, [next]);
  const pick = () => {
    picked.value = key;
  };
  const request = requestsOf(day).find(({ id }) => id === call.request);
  return (
    <li ref={line} class={classes("call", next && "next")} onPointerDown={pick} onFocusIn={pick}>
      <p>
        <span class="muted">{call.request ? "Hospitals of" : "Crew of"}</span> <Pick {...about} />{" "}
        {request?.priority === "emergent" && <Tag tone="bad">Emergent</Tag>}{" "}
        <span class="muted due">
          for <Time of={due} />
        </span>
      </p>
      {mayTell() && (
        <button
          type="button"
          class={next ? "small primary" : "small"}
          aria-label={`Told ${about.id}`}
          aria-keyshortcuts={next ? "t" : undefined}
          onClick={onFirstClick(() => markTold(call))}
        >
          <Check /> Told {next && <kbd aria-hidden>T</kbd>}
        </button>
      )}
      <dl>
        <dt>Was</dt>
        <dd class="muted">{lineByLine(was)}</dd>
        <dt>Now</dt>
        <dd class="news">
          {lineByLine(now)}
          <OwnDay date={day.date} />
        </dd>
        <Numbers of={call} />
      </dl>
    </li>
  );
}

/** A line for each leg, to be read out. */
function lineByLine(words: string): string {
  return sentence(words).replaceAll("; ", "\n");
}

function Numbers({ of: { day, request, aircraft } }: { of: Call }) {
  const { sending, receiving } = requestsOf(day).find(({ id }) => id === request) ?? {};
  const crew = day.day.aircraft.find(({ id }) => id === aircraft);
  const contacts = { From: sending, To: receiving, Call: crew && { name: "", phone: crew.phone } };
  const known = Object.entries(contacts).filter(([, each]) => each?.name || each?.phone);
  if (!known.length)
    return (
      <>
        <dt>Call</dt>
        <dd class="muted">No number is on record</dd>
      </>
    );
  return known.map(([role, contact]) => (
    <>
      <dt>{role}</dt>
      <dd>
        <Phone {...contact} />
      </dd>
    </>
  ));
}
