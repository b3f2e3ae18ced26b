import { useState } from "preact/hooks";
import type { DayEvent, EventType } from "../api/types";
import { type Live, live } from "../state/live";
import { FORMS, HAPPENED_AT } from "./catalogue";
import { documentOf, unfilled, type Values, valuesOf } from "./fields";

export interface EventFormProps {
  id: string;
  type: EventType;
  about: object;
  /** As it was when the form was opened. */
  day: Live;
}

/** What has been typed into an event's form, and the event that it makes. */
export function useEventFields({ id, type, about, day }: EventFormProps) {
  const form = FORMS[type];
  const fields = [...form.fields, { ...HAPPENED_AT, rare: form.fields.some(({ rare }) => rare) }];
  const [date, subject] = [day.day.date, fields[0]?.path ?? ""];
  const filled = (document: object = {}): Values =>
    Object.fromEntries(Object.entries(valuesOf(fields, document, date)).filter(([, text]) => text));
  const standingFor = (name = "") => filled(form.standing?.(live.peek() ?? day, name));

  const [typed, setTyped] = useState(() => {
    const given = { ...filled(form.suggested?.(day)), ...filled(about) };
    const standing = standingFor(given[subject]);
    return { standing, values: { ...standing, ...given } };
  });

  function change(path: string, text: string) {
    setTyped(({ standing, values }) => {
      if (path !== subject || !form.standing || type === "rules_changed") {
        return { standing, values: { ...values, [path]: text } };
      }
      const fresh = standingFor(text);
      return { standing: fresh, values: { ...fresh, at: values.at ?? "", [path]: text } };
    });
  }

  const document = documentOf(fields, typed.values, date, typed.standing);
  const missing = unfilled(fields, typed.values);
  if (type.endsWith("_changed") && !document.changes && !document.wind && !missing.length) {
    missing.push({ field: "", message: "nothing has been changed yet" });
  }
  // The service is the judge of what has been typed.
  const event = { id, type, ...document } as DayEvent;
  return { form, fields, values: typed.values, change, missing, event };
}
