"""Requests that a day left unserved, on offer for the next until someone decides."""

import datetime as dt
import uuid
from contextlib import suppress
from typing import Literal

from sqlalchemy import Connection

from engine import InputError
from engine.model.atlas import zone
from engine.model.calendar import Calendar, minute
from engine.model.day import Request
from engine.model.names import spelled
from engine.model.plan import Output
from engine.state.flown.handovers import onward
from repair_service.clock import utc_now
from repair_service.errors import NoSuchDay, NotFound
from repair_service.nightly.amendment import Amendment, amend
from repair_service.nightly.draft import day_defaults, local_now
from repair_service.nightly.planning import Planning
from repair_service.store import bookings, nightly
from repair_service.store.bookings import Booking
from repair_service.store.nightly import LeftOver

Decision = Literal["carry", "drop"]

_TIMES = ("pickup_after", "pickup_before", "dropoff_after", "dropoff_before")
_LONGEST_STEM = 120


class CarryOver(Output):
    date: dt.date
    """The day that left it unserved."""
    id: str
    """Its id on that day."""
    reason: str
    to: dt.date
    request: Request
    """As it would be booked."""


def offers(connection: Connection, planning: Planning) -> list[CarryOver]:
    today = local_now(connection, planning).date()
    timezone = day_defaults(connection, planning).timezone
    found = []
    for date, request, reason in nightly.undecided(connection):
        to = max(date + dt.timedelta(days=1), today)
        moved = _moved(request, date, Calendar(to, timezone))
        found.append(CarryOver(date=date, id=request.id, reason=reason, to=to, request=moved))
    return found


async def refresh(planning: Planning, date: dt.date) -> None:
    """Update the date's offers, since its plan can still change after the nightly run."""
    left_over = await _left_over(planning, date)

    def store(connection: Connection) -> None:
        planning.database.lock(connection, "nightly")
        nightly.offer(connection, date, left_over)

    await planning.database.writing(store)


async def decide(
    planning: Planning, date: dt.date, id: str, decision: Decision, sender: str
) -> CarryOver:
    await refresh(planning, date)
    waiting = await planning.database.reading(offers, planning)
    id = spelled(id, [offer.id for offer in waiting if offer.date == date])
    offer = next((offer for offer in waiting if (offer.date, offer.id) == (date, id)), None)
    if offer is None:
        raise NotFound(f'"{id}" of {date} is not on offer: it is served, or was decided', "id")
    if decision == "carry":
        booking = Booking(request=offer.request, source="", booked_by=sender, booked_at=utc_now())
        await amend(planning, Amendment(offer.to, sender, [booking]))

    def store(connection: Connection) -> None:
        planning.database.lock(connection, "nightly")
        nightly.decide(connection, date, id, decision, sender)

    await planning.database.writing(store)
    if decision == "carry":
        # So that no later repair flies the patient on both days. One who has flown part of the
        # way cannot be cancelled, and stays listed as unserved.
        cancel = {"id": f"carried-{uuid.uuid4()}", "type": "request_cancelled", "request": id}
        with suppress(InputError):
            await planning.live.submit(date, cancel, sender)
    return offer


async def _left_over(planning: Planning, date: dt.date) -> list[LeftOver]:
    booked = await planning.database.reading(bookings.of_date, date)
    try:
        snapshot = await planning.live.snapshot(date)
    except NoSuchDay:
        if date >= (await planning.database.reading(local_now, planning)).date():
            return []
        return [LeftOver(date, b.request, f"{date} was never planned.") for b in booked.values()]
    state, plan = snapshot.state, snapshot.standing and snapshot.standing.plan
    known = state.requests.keys() | state.cancelled.keys()
    reason = "It was booked, and the day was seeded without it."
    left_over = [
        LeftOver(date, b.request, reason)
        for id, b in booked.items()
        if spelled(id, known) not in known
    ]
    if plan:
        set_down = {h.request: h for h in sorted(plan.handovers, key=lambda h: h.ready)}
        left_over += (
            LeftOver(date, onward(request, set_down.get(request.id)), unserved.message)
            for unserved in plan.unserved
            if (request := state.requests.get(unserved.request))
        )
    return left_over


def _moved(request: Request, date: dt.date, calendar: Calendar) -> Request:
    """Routine work keeps its times of day. Urgent work is wanted as soon as it can be flown."""

    def moved(moment: dt.datetime | None) -> dt.datetime | None:
        if moment is None or not request.routine:
            return None
        return calendar.moment(
            minute(moment.astimezone(zone(calendar.timezone)) + (calendar.date - date))
        )

    times = {name: moved(getattr(request, name)) for name in _TIMES}
    return request.model_copy(update={"id": f"{request.id[:_LONGEST_STEM]}-{date:%m%d}", **times})
