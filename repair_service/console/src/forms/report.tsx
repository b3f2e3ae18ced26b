/** The ways in to reporting an event. */

import type { DayEvent } from "../api/types";
import { page } from "../state/address";
import { mainDay } from "../state/board";
import { task } from "../state/focus";
import { days, live, presentDays } from "../state/live";
import { present } from "../state/present";
import { may } from "../state/session";
import type { ReportType } from "./catalogue";
import { EmergentForm } from "./EmergentForm";
import { EventForm } from "./EventForm";
import { Proposal } from "./Proposal";
import { newEventId } from "./sending";

export function canReport(): boolean {
  return may("dispatcher") && page.value === "live" && !!present.value && !!mainDay.value;
}

/** An emergent call is taken on every page and every date. */
export function canCall(): boolean {
  return may("dispatcher") && !!present.value && !!(presentDays.value.length || live.value);
}

/** Opens the form for an event, filled in from `about`, which is of the day `owner`. */
export function report(type: ReportType, about: object = {}, owner = mainDay.value?.date) {
  const [id, day] = [newEventId(), days.value[owner ?? ""] ?? presentDays.value.at(-1)];
  const Form = type === "option_chosen" ? EmergentForm : EventForm;
  if (day) task.value = <Form key={id} {...{ id, type, about, day }} />;
}

/** Previews an event that is complete already, such as a remedy. */
export function propose(title: string, event: DayEvent, dates: string[]) {
  task.value = <Proposal key={event.id} {...{ title, event, dates }} />;
}
