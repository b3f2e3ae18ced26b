"""Bookings and other changes to a date, at any stage of its life.

Before the day is seeded, bookings wait. Until it is under way, it is planned again with them.
From then on they become events, so that nothing flown or reported is overwritten.
"""

import asyncio
import datetime as dt
import uuid
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import Connection

import engine
from engine import DayState, Problem
from engine.model.calendar import minute
from engine.model.day import MAX_REQUESTS, Request
from engine.model.names import respelled, spelled
from repair_service.errors import Conflict
from repair_service.files import naming
from repair_service.nightly.draft import draft, local_now
from repair_service.nightly.planning import Planning
from repair_service.store import bookings, days
from repair_service.store.bookings import Booking
from repair_service.store.days import Head
from repair_service.store.event_log import Snapshot


@dataclass(frozen=True)
class Amendment:
    date: dt.date
    sender: str
    booked: Sequence[Booking] = ()
    withdrawn: Sequence[str] = ()
    parts: Mapping[str, Any] = field(default_factory=dict)
    """Fields of the day other than its requests."""
    overwrite: bool = False
    """A booking may take the place of any request that has its id."""
    plan: bool = False
    """Seed the day if no one has, bring in every booking, and wait for the plan."""


class _UnderWay(Exception):
    pass


async def amend(planning: Planning, amendment: Amendment) -> list[Problem]:
    """Apply it all, or refuse it all. Returns warnings about parts that came too late to use."""
    try:
        head = await planning.database.writing(_before_flying, planning, amendment)
    except _UnderWay:
        return await _while_flying(planning, amendment)
    planning.notifier.notify()
    if head and amendment.plan:
        await planning.live.first_plan(head)
    return []


def _before_flying(connection: Connection, planning: Planning, amendment: Amendment) -> Head | None:
    date = amendment.date
    planning.database.lock(connection, "seed")
    head = days.head(connection, date, lock=True) if days.heads(connection, [date]) else None
    seeded = days.seeded(connection, head) if head else None
    now = planning.clock.now()
    # Legs freeze as time passes, so a day can be under way with no event.
    if head and seeded and (head.seq or (now and minute(now) >= seeded.calendar.midnight)):
        raise _UnderWay
    if now and amendment.booked and date < local_now(connection, planning).date():
        raise Conflict(f"{date} is past", "date")

    current = {request.id: request for request in seeded.requests} if seeded else {}
    booked = bookings.of_date(connection, date)
    amendment = _respelled(amendment, [*current, *booked])
    changed = _changed_bookings(amendment, booked, current)
    bookings.write(connection, date, changed, amendment.withdrawn)
    document = draft(connection, planning, date) | dict(amendment.parts)
    requests = {r["id"]: r for r in document["requests"] if r["id"] not in amendment.withdrawn}
    requests |= {booking.request.id: booking.request.model_dump() for booking in changed}
    if len(requests) > MAX_REQUESTS:
        raise Conflict(f"a day holds at most {MAX_REQUESTS} requests", "requests")
    if not (seeded or amendment.plan):
        return None
    day = engine.parse_day(document | {"requests": list(requests.values())})
    if not (seeded or day.aircraft):
        raise Conflict("there is no standing fleet, and no fleet sheet in the inbox", "aircraft")
    return head if day == seeded else days.seed(connection, day, amendment.sender)


async def _while_flying(planning: Planning, amendment: Amendment) -> list[Problem]:
    date, snapshot = amendment.date, await planning.live.snapshot(amendment.date)
    state = snapshot.state
    booked = await planning.database.reading(bookings.of_date, date)
    known = [*state.requests, *state.cancelled]
    amendment = _respelled(amendment, [*known, *booked])
    changed = _changed_bookings(amendment, booked, state.requests)
    lacking = {
        id: booking.request
        for id, booking in booked.items()
        if amendment.plan and spelled(id, known) not in known
    }
    requests = lacking | {booking.request.id: booking.request for booking in changed}
    events = [
        (about, {"id": f"booking-{uuid.uuid4()}", **event})
        for about, event in _events(state, requests, amendment.withdrawn)
    ]
    await asyncio.to_thread(_dry_run, snapshot, events, planning.clock.now())
    # Events go first: after a crash in between, the patient is in the plan.
    for _, event in events:
        await planning.live.submit(date, event, amendment.sender)

    def store(connection: Connection) -> None:
        planning.database.lock(connection, "seed")
        bookings.write(connection, date, changed, amendment.withdrawn)

    await planning.database.writing(store)
    seeded = state.seeded.model_dump(exclude={"airports"})
    unused = (name for name, part in amendment.parts.items() if part != seeded.get(name, part))
    message = f"was not changed, because {date} is under way. Report any change as an event"
    return [Problem(field=name, message=message) for name in unused]


def _respelled(amendment: Amendment, known: Sequence[str]) -> Amendment:
    """With each id as the day or its bookings already spell it."""
    booked = [respelled(each, lambda _, id: spelled(id, known)) for each in amendment.booked]
    return replace(
        amendment, booked=booked, withdrawn=[spelled(id, known) for id in amendment.withdrawn]
    )


def _changed_bookings(
    amendment: Amendment, booked: Mapping[str, Booking], current: Mapping[str, Request]
) -> list[Booking]:
    """The bookings that differ from those held. None may put one patient in another's place."""
    changed = []
    for booking in amendment.booked:
        request, before = booking.request, booked.get(booking.request.id)
        held = before.request if before else current.get(request.id)
        clashes = held is not None and _changes(held, request) and not _corrects(booking, before)
        if clashes and not amendment.overwrite:
            message = f'{amendment.date} has a different request with the id "{request.id}"'
            raise Conflict(message, booking.source or "id")
        if amendment.overwrite or before is None or before.request != request:
            changed.append(booking)
    return changed


def _corrects(booking: Booking, before: Booking | None) -> bool:
    """A file that is sent again may change its own rows, except for their airports."""

    def identity(entry: Booking) -> tuple[str, str, str]:
        return entry.source, entry.request.origin, entry.request.destination

    return bool(booking.source and before and identity(before) == identity(booking))


def _changes(held: Request, wanted: Request) -> dict[str, Any]:
    before, after = held.model_dump(mode="json"), wanted.model_dump(mode="json")
    # An event fills in a missing `pickup_after` with its own time.
    after["pickup_after"] = after["pickup_after"] or before["pickup_after"]
    return {name: value for name, value in after.items() if value != before[name]}


def _events(
    state: DayState, requests: Mapping[str, Request], withdrawn: Sequence[str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    for id, request in requests.items():
        if id not in state.requests:
            yield id, {"type": "request_added", "request": request.model_dump(mode="json")}
        elif changes := _changes(state.requests[id], request):
            yield id, {"type": "request_changed", "request": id, "changes": changes}
    for id in filter(state.requests.__contains__, withdrawn):
        yield id, {"type": "request_cancelled", "request": id}


def _dry_run(
    snapshot: Snapshot, events: Sequence[tuple[str, dict[str, Any]]], now: dt.datetime | None
) -> None:
    """Find any refusal before the first event is sent."""
    state = snapshot.state
    for about, document in events:
        standing = snapshot.require_plan().plan
        with naming(about):
            logged = engine.admit(state, engine.parse_event(document, state.day), standing, now)
        state = engine.apply(state, logged)
