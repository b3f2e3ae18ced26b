"""Bookings and other changes to a date, at any stage of its life.

Before the day is seeded, bookings wait. Until it is under way, it is planned again with them.
From then on they become events, so that nothing flown or reported is overwritten.
"""

import datetime as dt
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple

import engine
from engine import DayState, Problem
from engine.model.airports import Airport
from engine.model.calendar import minute
from engine.model.day import MAX_REQUESTS, Request
from engine.model.names import respelled, spelled
from repair_service.errors import Conflict
from repair_service.files import naming
from repair_service.fleets import for_its_fleet
from repair_service.nightly.draft import draft, is_airstrip, local_now
from repair_service.nightly.left_over import outbound_first
from repair_service.nightly.planning import Planning
from repair_service.nightly.seeding import seed
from repair_service.store import bookings, days
from repair_service.store.bookings import Booking
from repair_service.store.days import Head
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction
from repair_service.weather.runways import fill_runways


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


class Amended(NamedTuple):
    seeded: Head | None
    """The day, if it is seeded and not yet under way."""
    warnings: list[Problem]
    """About parts that came too late to use."""


async def amend(planning: Planning, amendment: Amendment) -> list[Problem]:
    """Apply it all, or refuse it all, and return the warnings."""
    seeded, warnings = await planning.live.transact(
        lambda transaction: apply(transaction, planning, amendment)
    )
    if seeded and amendment.plan:
        await planning.live.first_plan(seeded)
    return warnings


def apply(transaction: Transaction, planning: Planning, amendment: Amendment) -> Amended:
    connection, date, now = transaction.connection, amendment.date, planning.clock.now()
    day = transaction.snapshot(date) if days.is_seeded(connection, date) else None
    # Legs freeze as time passes, so a day can be under way with no event.
    begun = day and now and minute(now) >= day.state.day.calendar.midnight
    if day and (
        begun or days.has_own_events(connection, day.head) or _names_a_call(day, amendment)
    ):
        return Amended(None, _while_flying(transaction, planning, day, amendment))
    return Amended(_before_flying(transaction, planning, day, amendment), [])


def _names_a_call(day: Snapshot, amendment: Amendment) -> bool:
    """A request that came as an event is not in the seeded day. Only an event can refer to it."""
    calls = day.state.requests.keys() - {request.id for request in day.state.seeded.requests}
    named = (id for b in amendment.booked for id in (b.request.id, b.request.return_of) if id)
    return any(spelled(id, calls) in calls for id in (*named, *amendment.withdrawn))


def _before_flying(
    transaction: Transaction, planning: Planning, before: Snapshot | None, amendment: Amendment
) -> Head | None:
    connection, date, now = transaction.connection, amendment.date, planning.clock.now()
    head, seeded = (before.head, before.state.seeded) if before else (None, None)
    if now and amendment.booked and date < local_now(connection, planning).date():
        raise Conflict(f"{date} is past", "date")

    current = {request.id: request for request in seeded.requests} if seeded else {}
    booked = bookings.of_date(connection, date)
    amendment = _respelled(amendment, [*current, *booked])
    changed = _changed_bookings(amendment, booked, current)
    bookings.write(connection, date, changed, amendment.withdrawn)
    document = draft(connection, planning, date) | dict(amendment.parts)
    document = for_its_fleet(document, amendment.parts)
    requests = {r["id"]: r for r in document["requests"] if r["id"] not in amendment.withdrawn}
    requests |= {booking.request.id: booking.request.model_dump() for booking in changed}
    if len(requests) > MAX_REQUESTS:
        raise Conflict(f"a day holds at most {MAX_REQUESTS} requests", "requests")
    for id, request in requests.items():
        if request["return_of"] in amendment.withdrawn:
            message = f"{id} is the return of {request['return_of']}. Withdraw or change it first"
            raise Conflict(message, "id")
    if not (seeded or amendment.plan):
        transaction.refuse_second_entries(date, [booking.request.id for booking in changed])
        return None
    day = engine.parse_day(document | {"requests": list(requests.values())})
    if not (seeded or day.aircraft):
        raise Conflict("there is no standing fleet, and no fleet sheet in the inbox", "aircraft")
    if fill_runways(day, transaction.runways) == seeded:
        return head
    return seed(transaction, day, amendment.sender, nightly=amendment.plan)


def _while_flying(
    transaction: Transaction, planning: Planning, day: Snapshot, amendment: Amendment
) -> list[Problem]:
    connection, date, state = transaction.connection, amendment.date, day.state
    booked = bookings.of_date(connection, date)
    known = [*state.requests, *state.cancelled]
    amendment = _respelled(amendment, [*known, *booked])
    changed = _changed_bookings(amendment, booked, state.requests)
    lacking = {
        id: booking.request
        for id, booking in booked.items()
        if amendment.plan and spelled(id, known) not in known
    }
    requests = lacking | {booking.request.id: booking.request for booking in changed}
    bookings.write(connection, date, changed, amendment.withdrawn)
    airports = map(Airport.model_validate, draft(connection, planning, date)["airports"])
    events = chain(
        _airstrip_events(state, requests, airports), _events(state, requests, amendment.withdrawn)
    )
    for about, event in events:
        day.require_plan()
        with naming(about):
            transaction.send(date, {"id": f"booking-{uuid.uuid4()}", **event}, amendment.sender)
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


def _airstrip_events(
    state: DayState, requests: Mapping[str, Request], airports: Iterable[Airport]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """For each end of a trip that the day does not know yet."""
    ends = {code for request in requests.values() for code in (request.origin, request.destination)}
    unknown = ends - {airport.code for airport in state.day.airports}
    for airport in filter(is_airstrip, airports):
        if airport.code in unknown:
            yield (
                airport.code,
                {"type": "airport_added", "airport": airport.model_dump(mode="json")},
            )


def _events(
    state: DayState, requests: Mapping[str, Request], withdrawn: Sequence[str]
) -> Iterator[tuple[str, dict[str, Any]]]:
    for id in outbound_first(requests):
        request = requests[id]
        if id not in state.requests:
            yield id, {"type": "request_added", "request": request.model_dump(mode="json")}
        elif changes := _changes(state.requests[id], request):
            yield id, {"type": "request_changed", "request": id, "changes": changes}
    for id in filter(state.requests.__contains__, withdrawn):
        yield id, {"type": "request_cancelled", "request": id}
