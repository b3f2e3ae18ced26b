"""Seeding a day, with what the days before it have left to it."""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import Connection

import engine
from engine import Day
from engine.model.airports import Airport
from engine.model.names import normal_form
from repair_service.store import bookings, carried, days, links
from repair_service.store.days import Head
from repair_service.store.transaction import Transaction


def seed(transaction: Transaction, day: Day, sender: str, replace: bool = True) -> Head:
    """Store the day, leaving its plan to the repairer."""
    day = _with_those_carried(transaction.connection, day)
    days.seed(transaction.connection, day, sender, replace)
    transaction.refuse_second_entries(day.date, [request.id for request in day.requests])
    links.link(transaction, day.date)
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
