import { useState } from "preact/hooks";
import type { DayEvent, EventType } from "../api/types";
import { type Live, live } from "../state/live";
import { useAction } from "../ui/useAction";
import { FORMS, HAPPENED_AT } from "./catalogue";
import { documentOf, unfilled, type Values, valuesOf } from "./fields";
import { send } from "./sending";

export interface EventFormProps {
  id: string;
  type: EventType;
  about: object;
  /** As it was when the form was opened. */
  day: Live;
}

/** What has been typed into an event's form, the event that it makes, and the sending of it. */
export function useEventFields({ id, type, about, day }: EventFormProps) {
  const form = FORMS[type];
  const fields = [...form.fields, { ...HAPPENED_AT, rare: form.fields.some(({ rare }) => rare) }];
  const { date } = day.day;
  const subject = fields.find(({ path, kind }) => path === kind)?.path ?? "";
  const filled = (document: object = {}): Values =>
    Object.fromEntries(Object.entries(valuesOf(fields, document, date)).filter(([, text]) => text));
  const standingFor = (name = "") => filled(form.standing?.(live.peek() ?? day, name));

  const [typed, setTyped] = useState(() => {
    const given = { ...filled(form.suggested?.(day)), ...filled(about) };
    const standing = standingFor(given[subject]);
    return { standing, values: { ...standing, ...given } };
  });
  const [asked, setAsked] = useState({ text: "", times: 0 });
  const sending = useAction();

  // The service is the judge of what has been typed.
  const event = { id, type, ...documentOf(fields, typed.values, date, typed.standing) } as DayEvent;
  const text = JSON.stringify(event);

  function change(path: string, entry: string) {
    setTyped(({ standing, values }) => {
      if (path !== subject || !form.standing)
        return { standing, values: { ...values, [path]: entry } };
      const fresh = standingFor(entry);
      return { standing: fresh, values: { ...fresh, at: values.at ?? "", [path]: entry } };
    });
  }

  function ifComplete(act: () => void) {
    const missing = unfilled(fields, typed.values);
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
    sending,
    grid: { fields, values: typed.values, onChange: change },
    /** Rises each time that the user asks what would follow, and is 0 after an edit. */
    question: asked.text === text ? asked.times : 0,
    ask: () => ifComplete(() => setAsked({ text, times: asked.times + 1 })),
    commit: (chosen: DayEvent) => ifComplete(() => sending.run(() => send({ ...chosen, id }))),
  };
}
