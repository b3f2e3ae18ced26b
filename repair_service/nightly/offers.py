"""Requests that a day left unserved, on offer for the next until someone decides."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby

from sqlalchemy import Connection

import engine
from engine import InputError
from engine.model.airports import Airport
from engine.model.calendar import Calendar, minute
from engine.model.day import Request
from engine.model.plan import Output
from repair_service.clock import DAY
from repair_service.nightly.draft import day_defaults, draft, local_now
from repair_service.nightly.left_over import left_by, moved, never_planned
from repair_service.nightly.planning import Planning
from repair_service.solving.first_flights import FIRST_FLIGHTS, FirstFlight, first_flights
from repair_service.store import days, links, nightly
from repair_service.store.days import Head
from repair_service.store.nightly import LeftOver
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction
from repair_service.weather.runways import fill_runways


class CarryOver(Output):
    date: dt.date
    """The day that left it unserved."""
    id: str
    """Its id on that day."""
    reason: str
    to: dt.date
    request: Request
    """As it would be booked."""
    first_flight: FirstFlight | None = None
    """For an urgent or emergent patient whom an aircraft of the new day could fly."""
    along_with: tuple[str, ...] = ()
    """In the answer to `carry`: the outbound or return trips that moved with it."""


def left_over(transaction: Transaction, planning: Planning, date: dt.date) -> list[LeftOver]:
    connection = transaction.connection
    if days.is_seeded(connection, date):
        return left_by(connection, transaction.snapshot(date))
    return never_planned(connection, date) if date < local_now(connection, planning).date() else []


def update(transaction: Transaction, planning: Planning, date: dt.date) -> None:
    """After each plan. An urgent patient is offered at once, and others from the nightly run on."""
    connection = transaction.connection
    waiting = left_over(transaction, planning, date)
    if any(each.request.routine for each in waiting) and not nightly.run_of(connection, date + DAY):
        offered = {each.request.id for each in nightly.undecided(connection) if each.date == date}
        waiting = [e for e in waiting if not e.request.routine or e.request.id in offered]
    nightly.offer(connection, date, waiting)


async def refresh(planning: Planning, date: dt.date) -> None:
    """Offer all that the date leaves over."""

    def store(transaction: Transaction) -> None:
        nightly.offer(transaction.connection, date, left_over(transaction, planning, date))

    await planning.event_log.writing(store)


def offers_for(
    connection: Connection, planning: Planning, waiting: Sequence[LeftOver]
) -> list[CarryOver]:
    """`waiting` is in order of date."""
    found: list[CarryOver] = []
    now = planning.clock.now()
    for date, of_date in groupby(waiting, lambda each: each.date):
        # Under the events clock, the wall's date says nothing of which days are over.
        to = max(date + DAY, local_now(connection, planning).date() if now else date)
        left = list(of_date)
        calendar = Calendar(to, _timezone(connection, planning, date))
        requests = moved([each.request for each in left], date, calendar, now)
        found += (
            CarryOver(date=date, id=request.id, reason=reason, to=to, request=requests[request.id])
            for _, request, reason in left
        )
    return found


async def offers(planning: Planning) -> list[CarryOver]:
    """Those that await a decision."""

    def undecided(connection: Connection) -> list[CarryOver]:
        return offers_for(connection, planning, nightly.undecided(connection))

    found = await planning.database.reading(undecided)
    urgent = [offer for offer in found if not offer.request.routine]
    described: dict[tuple[dt.date, str], CarryOver] = {}
    for to, of_day in groupby(urgent, lambda offer: offer.to):
        # An offer is worth showing even if its day cannot be drafted, or the solver is away.
        with suppress(InputError):
            described |= await _with_first_flights(planning, to, list(of_day))
    return [described.get((offer.date, offer.id), offer) for offer in found]


def airports_of(offer: CarryOver, old_day: Snapshot) -> list[Airport]:
    ends = offer.request.origin, offer.request.destination
    return [airport for airport in old_day.state.day.airports if airport.code in ends]


async def _with_first_flights(
    planning: Planning, to: dt.date, urgent: Sequence[CarryOver]
) -> dict[tuple[dt.date, str], CarryOver]:
    """By date and id."""

    def read(connection: Connection) -> tuple[Snapshot, list[Airport]]:
        seeded = [head.date for head in days.heads(connection, {offer.date for offer in urgent})]
        old = {date: planning.event_log.snapshot(connection, date) for date in seeded}
        airports = [a for o in urgent if o.date in old for a in airports_of(o, old[o.date])]
        return _day_or_draft(connection, planning, to), airports

    day, airports = await planning.database.reading(read)
    requests = [offer.request.model_copy(update={"return_of": None}) for offer in urgent]
    standing = day.standing.text if day.standing else None
    task = partial(first_flights, requests, airports, standing, planning.clock.now())
    flights = FIRST_FLIGHTS.validate_json(await planning.adviser.ask(day, task))

    def described(offer: CarryOver) -> CarryOver:
        time = day.state.day.calendar.clock_time
        prospect = (
            f"No aircraft of {to} could fly it." if day.state.fleet else f"{to} has no fleet yet."
        )
        if flight := flights.get(offer.request.id):
            prospect = (
                f"On {to}, {flight.aircraft} could pick up at {time(minute(flight.pickup))} "
                f"and land at {time(minute(flight.dropoff))}."
            )
        changes = {"first_flight": flight, "reason": f"{offer.reason} {prospect}"}
        return offer.model_copy(update=changes)

    return {(offer.date, offer.id): described(offer) for offer in urgent}


def _day_or_draft(connection: Connection, planning: Planning, date: dt.date) -> Snapshot:
    """A day that is not yet seeded is taken as the nightly job would now seed it, with no work."""
    if days.is_seeded(connection, date):
        return planning.event_log.snapshot(connection, date)
    day = engine.parse_day(draft(connection, planning, date) | {"requests": []})
    state = engine.open_day(
        fill_runways(day, planning.event_log.runways), planning.clock.mode == "real"
    )
    state = links.following(connection, planning.event_log, state)
    return Snapshot(Head(date, days.new_seeding(), state.seq, 0, 1, -1, None), state, None)


def _timezone(connection: Connection, planning: Planning, date: dt.date) -> str:
    heads = days.heads(connection, [date])
    source = days.seeded(connection, heads[0]) if heads else day_defaults(connection, planning)
    return source.timezone
