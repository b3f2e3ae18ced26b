"""The requests that a day leaves unserved, and what each becomes on a later day."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence

from sqlalchemy import Connection

from engine import Plan
from engine.model.atlas import zone
from engine.model.calendar import Calendar, minute
from engine.model.day import Request
from engine.model.names import spelled
from engine.state.flown.handovers import onward
from repair_service.store import bookings
from repair_service.store.nightly import LeftOver
from repair_service.store.snapshots import Snapshot

_TIMES = ("pickup_after", "pickup_before", "dropoff_after", "dropoff_before")
_LONGEST_STEM = 120


def never_planned(connection: Connection, date: dt.date) -> list[LeftOver]:
    booked = bookings.of_date(connection, date).values()
    return [LeftOver(date, booking.request, f"{date} was never planned.") for booking in booked]


def left_by(connection: Connection, day: Snapshot) -> list[LeftOver]:
    """Each request is as it now stands. A return stays linked only to a trip that is unserved."""
    date, state, plan = day.head.date, day.state, day.standing and day.standing.plan
    known = [*state.requests, *state.cancelled]
    found = [
        (booking.request, "It was booked, and the day was seeded without it.")
        for id, booking in bookings.of_date(connection, date).items()
        if spelled(id, known) not in known
    ]
    if plan:
        set_down = {h.request: h for h in sorted(plan.handovers, key=lambda h: h.ready)}
        found += (
            (onward(state.requests[entry.request], set_down.get(entry.request)), entry.message)
            for entry in plan.unserved
            if entry.request in day.held_requests
        )
        found = [(_unlinked(request, day, plan), reason) for request, reason in found]
    return [LeftOver(date, request, reason) for request, reason in found]


def _unlinked(request: Request, day: Snapshot, plan: Plan) -> Request:
    """A return whose outbound trip is served becomes a trip of its own, after that landing."""
    outbound = day.state.requests.get(request.return_of or "")
    if outbound is None or any(entry.request == outbound.id for entry in plan.unserved):
        return request
    legs = (leg for route in plan.routes for leg in route.legs if outbound.id in leg.patients)
    lands = max((leg.landing for leg in legs), default=None)
    return _not_before(request, lands).model_copy(update={"return_of": None})


def carried_id(request: str, date: dt.date) -> str:
    return f"{request[:_LONGEST_STEM]}-{date:%m%d}"


def moved(
    requests: Sequence[Request], date: dt.date, to: Calendar, now: dt.datetime | None
) -> dict[str, Request]:
    """One day's requests as they would be booked on another, by their old ids."""
    found = {request.id: _retimed(request, date, to, now) for request in requests}
    for id in outbound_first(found):
        if outbound := found.get(found[id].return_of or ""):
            # A patient who was set down has no deadline, and the link needs one.
            starts = filter(None, (outbound.pickup_after, found[id].pickup_after))
            due = outbound.dropoff_before or max(starts, default=to.moment(to.midnight))
            found[outbound.id] = outbound.model_copy(update={"dropoff_before": due})
            found[id] = _not_before(found[id], due)
    return {
        id: request.model_copy(
            update={
                "id": carried_id(id, date),
                "return_of": request.return_of and carried_id(request.return_of, date),
            }
        )
        for id, request in found.items()
    }


def outbound_first(requests: Mapping[str, Request]) -> list[str]:
    """The ids, with each return after its outbound trip."""
    return sorted(requests, key=lambda id: len(list(earlier_trips(id, requests))))


def earlier_trips(id: str, requests: Mapping[str, Request]) -> Iterator[str]:
    """Its outbound trip, then that trip's, and so on. The last may not be among `requests`."""
    seen = {id}
    while id in requests and (id := requests[id].return_of or id) not in seen:
        seen.add(id)
        yield id


def _retimed(request: Request, date: dt.date, to: Calendar, now: dt.datetime | None) -> Request:
    """Urgent work keeps its times, and so its wait. Routine work keeps its times of day."""
    if not request.routine:
        since = Calendar(date, to.timezone)
        ready = request.pickup_after or since.moment(since.midnight)
        return _not_before(request.model_copy(update={"pickup_before": None}), ready)
    opens, closes = request.pickup_after, request.pickup_before or request.dropoff_before
    if opens and minute(opens) >= to.midnight and not (now and closes and closes <= now):
        return request

    def later(moment: dt.datetime | None) -> dt.datetime | None:
        wall = moment and moment.astimezone(zone(to.timezone)) + (to.date - date)
        return wall and to.moment(minute(wall))

    return request.model_copy(update={name: later(getattr(request, name)) for name in _TIMES})


def _not_before(request: Request, ready: dt.datetime | None) -> Request:
    """A deadline that this puts before the pickup is dropped, since no day would accept it."""
    ready = max(filter(None, (request.pickup_after, ready)), default=None)
    ends = {name: getattr(request, name) for name in ("pickup_before", "dropoff_before")}
    passed = {name: None for name, end in ends.items() if end and ready and end < ready}
    return request.model_copy(update={"pickup_after": ready, **passed})
