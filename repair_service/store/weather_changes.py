"""What the stored reports ask of a stored day, and logging it."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import Connection

from engine.model.calendar import minute
from repair_service.store import weather
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction
from repair_service.weather.changes import Change
from repair_service.weather.outlook import Outlook, of_interest


class Asked(NamedTuple):
    outlook: Outlook
    now: int
    changes: list[Change]
    """Less those that were dismissed."""


def asked_of(connection: Connection, day: Snapshot, clock_now: dt.datetime | None) -> Asked:
    now = minute(clock_now) if clock_now else None
    outlook = weather.outlook(connection, of_interest(day.state.day, now))
    now = outlook.time_of(day.state) if now is None else now
    dismissed = weather.noted(connection, day.head.date, "dismiss")
    changes = outlook.changes(day.state, now)
    return Asked(outlook, now, [change for change in changes if change.id not in dismissed])


def apply(
    transaction: Transaction, day: Snapshot, change: Change, now: int, sender: str, early: bool
) -> None:
    """`early` keeps the day open to a planner."""
    at = None if transaction.clock.now() else day.state.day.calendar.moment(now)
    for event in change.events:
        transaction.append(day.head.date, event.model_copy(update={"at": at}), sender, early)


def apply_all(transaction: Transaction, date: dt.date) -> None:
    """For a day that has just been seeded, so that its first plan uses the forecast."""
    day = transaction.snapshot(date)
    asked = asked_of(transaction.connection, day, transaction.clock.now())
    for change in asked.changes:
        apply(transaction, day, change, asked.now, weather.SENDER, early=True)
