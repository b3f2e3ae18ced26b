"""Seeding a day, with what the days before it have left to it."""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import Connection

import engine
from engine import Day, Event, InputError
from engine.model.airports import Airport
from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.events import AirportChanged, AirportReopened, AirportWeather, RequestAdded
from engine.model.names import normal_form
from repair_service.errors import Conflict
from repair_service.store import (
    bookings,
    carried,
    days,
    early_events,
    events,
    links,
    weather_changes,
)
from repair_service.store.days import Head
from repair_service.store.events import StoredEvent
from repair_service.store.transaction import Transaction
from repair_service.weather.runways import fill_runways


def seed(transaction: Transaction, day: Day, sender: str, nightly: bool = False) -> Head:
    """Store the day, leaving its plan to the repairer.

    A day first planned ahead of its date, or by the `nightly` job, starts with the forecast.
    """
    now, is_new = transaction.clock.now(), not days.is_seeded(transaction.connection, day.date)
    day = _with_those_carried(transaction.connection, day)
    day, early = _with_early_events(transaction, day)
    days.seed(transaction.connection, fill_runways(day, transaction.runways), sender)
    transaction.refuse_second_entries(day.date, [request.id for request in day.requests])
    for stored in early:
        _repeat(transaction, day, stored)
    links.link(transaction, day.date)
    if is_new and (nightly or (now and minute(now) < day.calendar.midnight)):
        weather_changes.apply_all(transaction, day.date)
    return days.head(transaction.connection, day.date)


def with_airports(day: Mapping[str, Any], airports: Iterable[Airport]) -> dict[str, Any]:
    """The day's document, with those of the airports that it does not list."""
    listed = {normal_form(airport["code"]) for airport in day["airports"]}
    lacking = {a.code: a.model_dump() for a in airports if normal_form(a.code) not in listed}
    return {**day, "airports": [*day["airports"], *lacking.values()]}


def _with_those_carried(connection: Connection, day: Day) -> Day:
    """Their own day has let them go, and a planner's file may be older than that decision."""
    booked = bookings.of_date(connection, day.date)
    present = {normal_form(request.id) for request in day.requests}
    lacking = {
        id: airports
        for id, airports in carried.into(connection, day.date).items()
        if id in booked and normal_form(id) not in present
    }
    if not lacking:
        return day
    document = with_airports(day.model_dump(), (a for trip in lacking.values() for a in trip))
    requests = [*document["requests"], *(booked[id].request.model_dump() for id in lacking)]
    return engine.parse_day(document | {"requests": requests})


def _with_early_events(transaction: Transaction, day: Day) -> tuple[Day, list[StoredEvent]]:
    """The events that must outlast this seeding, and the day with the airports that they name."""
    connection = transaction.connection
    if not (early := set(connection.scalars(early_events.ids(day.date)))):
        return day, []
    state = transaction.snapshot(day.date).state
    lasting = {
        id: event
        for id in early - state.retractions.keys()
        if isinstance(event := state.log[id].event, early_events.LASTING) and not _lists(day, event)
    }
    named = {code for event in lasting.values() for code in _airports_in(event)}
    airports = (airport for airport in state.seeded.airports if airport.code in named)
    day = engine.parse_day(with_airports(day.model_dump(), airports))
    return day, [stored for stored in events.after(connection, day.date, 0) if stored.id in lasting]


def _lists(day: Day, event: Event) -> bool:
    """Whether the event is a call that the planner has since put in the day."""
    return isinstance(event, RequestAdded) and _trip(event.request) in map(_trip, day.requests)


def _trip(request: Request) -> tuple[str, ...]:
    return tuple(map(normal_form, (request.id, request.origin, request.destination)))


def _airports_in(event: Event) -> tuple[str, ...]:
    match event:
        case AirportWeather():
            return event.airports
        case AirportReopened() | AirportChanged():
            return (event.airport,)
        case RequestAdded():
            return event.request.origin, event.request.destination
    return ()


def _repeat(transaction: Transaction, day: Day, stored: StoredEvent) -> None:
    try:
        transaction.repeat(day.date, stored)
    except InputError as refusal:
        message = (
            f'the event "{stored.id}", which {stored.sender} sent ahead to {day.date}, does not '
            f"fit this day: {refusal.problems[0]}. Change the day, or retract the event"
        )
        raise Conflict(message, "date") from None
