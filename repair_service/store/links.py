"""Each seeded day follows the one before it, however many dates lie between them.

The events that link two days are committed with the seeding or the plan that causes them. So each
is logged once, whatever restarts and replicas there are.
"""

import datetime as dt

from sqlalchemy import Connection

import engine
from engine import DayState
from engine.state.links import previous_day_change, takeovers
from repair_service.store import days
from repair_service.store.days import NEXT_DAY, PREVIOUS_DAY
from repair_service.store.event_log import EventLog
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction


def link(transaction: Transaction, date: dt.date) -> None:
    """Bring the date into step with the days on either side."""
    if before := days.neighbour(transaction.connection, date, -1):
        _link(transaction, before, date)
    if after := days.neighbour(transaction.connection, date, 1):
        _link(transaction, date, after)


def following(connection: Connection, event_log: EventLog, state: DayState) -> DayState:
    """A day that is not stored, as it would be once seeded."""
    before = days.neighbour(connection, state.day.date, -1)
    earlier = event_log.snapshot(connection, before) if before else None
    if not (earlier and earlier.standing):
        return state
    change = previous_day_change(earlier.state, earlier.standing.plan, state)
    now = event_log.clock.now()
    return engine.apply(state, engine.admit(state, change, None, now)) if change else state


async def up_to_date(event_log: EventLog, date: dt.date) -> Snapshot:
    """The day, once it knows of any airframe that the next has taken since their last plans.

    A takeoff that nobody reports causes no event, so this is needed before the day is solved.
    """

    def read(connection: Connection) -> tuple[Snapshot, dt.date | None]:
        day, after = event_log.snapshot(connection, date), days.neighbour(connection, date, 1)
        later = event_log.snapshot(connection, after) if after else None
        return day, after if later and _takeovers(day, later, event_log.clock.now()) else None

    day, taker = await event_log.database.reading(read)
    if taker is None:
        return day
    return await event_log.writing(lambda transaction: _taken_over(transaction, date, taker))


def _link(transaction: Transaction, earlier_date: dt.date, date: dt.date) -> None:
    earlier = _taken_over(transaction, earlier_date, date)
    if earlier.standing:
        state = transaction.snapshot(date).state
        if change := previous_day_change(earlier.state, earlier.standing.plan, state):
            transaction.append(date, change, PREVIOUS_DAY)


def _taken_over(transaction: Transaction, date: dt.date, later_date: dt.date) -> Snapshot:
    day, later = transaction.snapshot(date), transaction.snapshot(later_date)
    for event in _takeovers(day, later, transaction.clock.now()):
        transaction.append(date, event, NEXT_DAY)
    return transaction.snapshots[date]


def _takeovers(day: Snapshot, later: Snapshot, now: dt.datetime | None) -> list[engine.Event]:
    if not (day.standing and later.standing):
        return []
    return [*takeovers(day.state, later.state, later.standing.plan, now)]
