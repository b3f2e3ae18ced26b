"""Sending an event that names no day to the days that it concerns."""

import datetime as dt
import uuid
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

import engine
from engine import InputError, Problem
from engine.model.calendar import Calendar, minute
from engine.model.events import WeatherDelay
from engine.model.plan import Output
from repair_service.clock import DAY
from repair_service.decoding import Json
from repair_service.errors import NoSuchDay, Unavailable
from repair_service.live.messages import Warnings
from repair_service.present import calls
from repair_service.present.bare_times import dated
from repair_service.present.now import Present, present_at, with_later_days
from repair_service.present.owners import CLOSING, as_sent_to, owners
from repair_service.service import Service
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction


class Delivery(Output):
    date: dt.date
    seq: int


class Routed(Output):
    """The event is on disk, in each of these days."""

    type: Literal["accepted"] = "accepted"
    id: str
    days: tuple[Delivery, ...]
    warnings: Warnings = ()


class Routing(Output):
    """Where an event would go. Those days may still refuse it."""

    dates: tuple[dt.date, ...]
    warnings: Warnings = ()


async def dry_run(service: Service, sent: object) -> Routing:
    document = {"id": str(uuid.uuid4())} | _an_object(sent)
    present = await _present_for(service, document)
    event = dated(document, present.now, present.timezone)
    dates = [first.date for first in _first_sending(present.near, document, present.timezone)]
    dates = dates or await _dates_for(service, present, event)
    return Routing(dates=tuple(dates), warnings=tuple(_unseeded(present, event)))


async def send(service: Service, sent: object, sender: str) -> Routed:
    document = _an_object(sent)
    present = await _present_for(service, document)
    event = dated(document, present.now, present.timezone)
    try:
        dates = await _dates_for(service, present, event)
    except InputError:
        # It may be refused only because it was sent before, perhaps a moment ago.
        near = [await service.snapshot(day.head.date) for day in present.near]
        if not _first_sending(near, document, present.timezone):
            raise
        dates = []

    def deliver(transaction: Transaction, date: dt.date) -> Delivery:
        own = as_sent_to(transaction.snapshot(date), present.near, event) or event
        seq = transaction.send(date, own, sender, early=date > present.today)
        return Delivery(date=date, seq=seq)

    def store(transaction: Transaction) -> list[Delivery]:
        near = [transaction.snapshot(day.head.date) for day in present.near]
        if first := _first_sending(near, document, present.timezone):
            return first
        if call := _call_in(event):
            calls.refuse_a_repeat(call.get("id"), [d for d in near if d.head.date in present.ahead])
        return [deliver(transaction, date) for date in dates]

    deliveries = await service.transact(store)
    warnings = [
        *await service.warnings_about(deliveries[0].date, event),
        *_unseeded(present, event),
    ]
    return Routed(id=event["id"], days=tuple(deliveries), warnings=tuple(warnings))


async def _present_for(service: Service, document: Json) -> Present:
    """A closure may last for days, and what ends it must reach them all too."""
    present = await present_at(service, document.get("at"))
    if document.get("type") in (*CLOSING, "airport_reopened", "event_retracted"):
        return await with_later_days(service, present)
    return present


def _an_object(document: object) -> Json:
    if not isinstance(document, dict):
        raise InputError.at("", "an event should be a JSON object")
    return document


def _first_sending(near: Sequence[Snapshot], document: Json, timezone: str) -> list[Delivery]:
    """Where it went before. By now it might go elsewhere, and its bare times read otherwise."""
    found = []
    for day in near:
        state = day.state
        if logged := state.log.get(state.spelling("event", str(document.get("id")).strip())):
            with suppress(InputError):
                then = Calendar(day.head.date, timezone).read(logged.at)
                own = as_sent_to(day, near, document) or document
                event = engine.parse_event(dated(own, then, timezone), state.day)
                if state.already_logged(event):
                    found.append(Delivery(date=day.head.date, seq=logged.seq))
    return found


async def _dates_for(service: Service, present: Present, event: Json) -> list[dt.date]:
    """What no day claims goes to the latest in play, which can say what is wrong with it."""
    if call := _call_in(event):
        dates = await _best_day(service, present, call)
    else:
        dates = [day.head.date for day in await service.database.reading(owners, present, event)]
    if not (dates or present.in_play):
        raise NoSuchDay(present.today)
    return dates or [present.in_play[-1].head.date]


async def _best_day(service: Service, present: Present, call: Json) -> list[dt.date]:
    able = [day.head.date for day in present.not_over]
    if len(able) > 1:
        # A call must be taken even when it cannot be ranked. The earliest day can pass it on.
        with suppress(Unavailable):
            request = {"priority": "non_urgent"} | call
            answer = await calls.options(service, present, request, best=1)
            return [option.date for option in answer.options]
    return able[:1]


def _call_in(event: Json) -> Json | None:
    request = event.get("request")
    return request if event.get("type") == "request_added" and isinstance(request, dict) else None


def _unseeded(present: Present, event: Json) -> Iterator[Problem]:
    """A warning for a closure that lasts beyond the days that it could be sent to."""
    last = present.near[-1]
    with suppress(InputError):
        if isinstance(closure := engine.parse_event(event, last.state.day), WeatherDelay):
            beyond = last.head.date + DAY
            if minute(closure.until) > Calendar(beyond, present.timezone).midnight:
                message = (
                    f"the closure lasts into {beyond}, which has not been told. The nightly job "
                    "copies it, but a day that a planner seeds must list it"
                )
                yield Problem(field="until", message=message)
