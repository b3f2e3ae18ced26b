import { useState } from "preact/hooks";
import { renaming } from "../api/client";
import type { DayEvent } from "../api/types";
import type { Live } from "../model/days";
import { date } from "../state/address";
import { board } from "../state/board";
import { days } from "../state/live";
import { present } from "../state/present";
import { useAction } from "../ui/useAction";
import type { Airstrip } from "./AirstripGrid";
import { FORMS, HAPPENED_AT, type ReportType } from "./catalogue";
import { choicesIn } from "./choices";
import {
  documentOf,
  type Field,
  faultsIn,
  isReference,
  type Values,
  valuesOf,
  withMoments,
} from "./fields";
import { eventFrame } from "./frame";
import { type Delivery, deliveryOf } from "./routing";
import { deliver, newEventId, send } from "./sending";

export interface EventFormProps {
  id: string;
  type: ReportType;
  about: object;
  /** The day that owns what the form was opened for, as it was then. */
  day: Live;
}

/** What has been typed into an event's form, the event that it makes, and the sending of it. */
export function useEventFields({ id, type, about, day }: EventFormProps) {
  const form = FORMS[type];
  const fields = [...form.fields, { ...HAPPENED_AT, rare: form.fields.some(({ rare }) => rare) }];
  // The first thing that the form names decides the day. The others must be of the same day.
  const subject = (type === "airport_changed" ? fields[0] : fields.find(isReference))?.path ?? "";
  const filled = (document: object = {}): Values =>
    Object.fromEntries(Object.entries(valuesOf(fields, document)).filter(([, text]) => text));
  const standingFor = (owner: string, name = "") =>
    filled(form.standing?.(days.peek()[owner] ?? day, name));

  const [typed, setTyped] = useState(() => {
    const given = { ...filled(form.suggested?.(day)), ...filled(about) };
    const standing = standingFor(day.date, given[subject]);
    const frame = eventFrame(type === "option_chosen");
    return { owner: day.date, frame, standing, values: { ...standing, ...given } };
  });
  const [asked, setAsked] = useState({ text: "", times: 0 });
  const sending = useAction();

  // The service is the judge of what has been typed.
  const { owner, frame, standing, values } = typed;
  const moments = withMoments(fields, values, frame, standing);
  // Where events drive the clock, a day that is not told the time would use that of its last event.
  const [at] = useState(date.value ? undefined : present.value?.driven);
  const typedIn = documentOf(fields, moments, standing);
  const event = { id, type: form.sends ?? type, at, ...typedIn } as DayEvent;
  const text = JSON.stringify([event, owner]);

  function change(path: string, entry: string, of = owner) {
    setTyped((old) => {
      // The clock is read as a time is typed, and not after, so that `+30` stays as it was shown.
      const timed = fields.some((field) => field.path === path && field.kind === "time");
      const frame = timed
        ? { ...eventFrame(type === "option_chosen"), date: old.frame.date }
        : old.frame;
      if (path !== subject) return { ...old, frame, values: { ...old.values, [path]: entry } };
      const standing = standingFor(of, entry);
      const kept: Values = form.standing
        ? { ...standing, at: old.values.at ?? "" }
        : { ...old.values };
      if (of !== old.owner)
        for (const field of fields.filter(isReference))
          kept[field.path] = standing[field.path] ?? "";
      return { owner: of, frame, standing, values: { ...kept, [path]: entry } };
    });
  }

  function choicesFor(field: Field) {
    const { path, kind } = field;
    const free = path === subject && !(kind === "requests" && values[path]);
    const own = days.value[owner] ?? day;
    const offered = free
      ? board.value.map((each) => (each.date === owner && values[path] ? own : each))
      : [own];
    return choicesIn(offered, field, values);
  }

  /** The service takes the same airstrip twice, so each attempt may have an id of its own. */
  async function addAirstrip(airport: Airstrip) {
    const added = { id: newEventId(), type: "airport_added", at, airport } as const;
    const delivery = await deliveryOf(added, owner, type === "option_chosen");
    await deliver(added, delivery).catch(renaming((path) => path.replace("airport.", "")));
  }

  function ifComplete(act: () => void) {
    const missing = faultsIn(fields, values);
    const changesNothing =
      fields.some(({ path }) => path.startsWith("changes.")) && !("changes" in event);
    if (changesNothing && !missing.length)
      missing.push({ field: "", message: "nothing has been changed yet" });
    sending.setProblems(missing);
    if (!missing.length) act();
  }

  return {
    form,
    event,
    owner,
    sending,
    grid: { fields, values, moments, frame, owner, choicesFor, onChange: change, addAirstrip },
    /** Rises each time that the user asks what would follow, and is 0 after an edit. */
    question: asked.text === text ? asked.times : 0,
    ask: () => ifComplete(() => setAsked({ text, times: asked.times + 1 })),
    commit: (chosen: DayEvent, route: () => Delivery | Promise<Delivery>) =>
      ifComplete(() => sending.run(() => send({ ...chosen, id }, route))),
  };
}
