/** The ways in to reporting an event. */

import type { DayEvent, EventType } from "../api/types";
import { task } from "../state/focus";
import { live } from "../state/live";
import { may } from "../state/session";
import { EmergentForm } from "./EmergentForm";
import { EventForm } from "./EventForm";
import { Proposal } from "./Proposal";
import { newEventId } from "./sending";

export function canReport(): boolean {
  return may("dispatcher") && live.value !== null;
}

/** Opens the form for an event, with the fields that `about` has filled in. */
export function report(type: EventType, about: object = {}) {
  const id = newEventId();
  const Form = type === "option_chosen" ? EmergentForm : EventForm;
  if (live.value) task.value = <Form key={id} {...{ id, type, about }} day={live.value} />;
}

/** Previews an event that is complete already, such as a remedy. */
export function propose(title: string, event: DayEvent) {
  task.value = <Proposal key={event.id} title={title} event={event} />;
}
