"""Days, and the head of each: the one row that every writer to the day locks."""

import datetime as dt
from collections.abc import Collection
from typing import Literal, NamedTuple
from uuid import uuid4

from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from engine.model.day import Day
from repair_service.clock import utc_now
from repair_service.errors import Conflict, NoSuchDay
from repair_service.store import early_events
from repair_service.store.tables import days, events

PREVIOUS_DAY, NEXT_DAY = "(previous day)", "(next day)"
"""The senders of the events that link days. No token can have such a name."""
DAYS_BACK = 2
"""A day further back than this is over, whatever was left unreported."""


class Head(NamedTuple):
    date: dt.date
    seeding: str
    """A random id, renewed when the day is seeded or restored, which invalidates caches."""
    seq: int
    """The last event."""
    version: int
    """The last plan, or 0."""
    first_version: int
    """The first plan of the day as now seeded."""
    repaired_seq: int
    """The last event in a final plan, or -1 before the first such plan."""
    failed_seq: int | None
    """The last event at the time when repairs were given up."""

    @property
    def planned(self) -> bool:
        return self.version >= self.first_version

    @property
    def behind(self) -> bool:
        return self.repaired_seq < self.seq

    def has_repaired(self, earlier: "Head") -> bool:
        """Whether a final plan includes all that the day held then, or has replaced it."""
        return self.repaired_seq >= (earlier.seq if self.seeding == earlier.seeding else 0)


_HEADS = select(*(days.c[name] for name in Head._fields)).order_by(days.c.date)
_HEAD = _HEADS.where(days.c.date == bindparam("day"))
_LOCKED_HEAD = _HEAD.with_for_update()
_SOME_HEADS = _HEADS.where(days.c.date.in_(bindparam("dates", expanding=True)))
_HEADS_BEHIND = _HEADS.where(days.c.repaired_seq < days.c.seq)
_HEADS_FROM = _HEADS.where(days.c.date >= bindparam("day"))
_BEFORE = select(func.max(days.c.date)).where(days.c.date < bindparam("day"))
_AFTER = select(func.min(days.c.date)).where(days.c.date > bindparam("day"))
_MOVE_HEAD = update(days).where(days.c.date == bindparam("day"))


def head(connection: Connection, date: dt.date, *, lock: bool = False) -> Head:
    row = connection.execute(_LOCKED_HEAD if lock else _HEAD, {"day": date}).first()
    if row is None:
        raise NoSuchDay(date)
    return Head(*row)


def heads(connection: Connection, dates: Collection[dt.date] | None = None) -> list[Head]:
    if dates is None:
        return [Head(*row) for row in connection.execute(_HEADS)]
    return [Head(*row) for row in connection.execute(_SOME_HEADS, {"dates": list(dates)})]


def is_seeded(connection: Connection, date: dt.date) -> bool:
    return bool(heads(connection, [date]))


def heads_behind(connection: Connection) -> list[Head]:
    return [Head(*row) for row in connection.execute(_HEADS_BEHIND)]


def heads_from(connection: Connection, first: dt.date) -> list[Head]:
    return [Head(*row) for row in connection.execute(_HEADS_FROM, {"day": first})]


def neighbour(connection: Connection, date: dt.date, step: Literal[-1, 1]) -> dt.date | None:
    """The nearest seeded date before it, or after it."""
    found: dt.date | None = connection.scalar(_BEFORE if step < 0 else _AFTER, {"day": date})
    return found


def has_own_events(connection: Connection, head: Head) -> bool:
    """Any but early ones and those that link days, which seeding it again can log afresh."""
    own = (
        events.c.date == head.date,
        events.c.sender.not_in([PREVIOUS_DAY, NEXT_DAY]),
        events.c.id.not_in(early_events.ids(head.date)),
    )
    return bool(head.seq and connection.scalar(select(events.c.seq).where(*own).limit(1)))


def move_head(connection: Connection, date: dt.date, **values: object) -> None:
    connection.execute(_MOVE_HEAD, {"day": date, **values})


def seeded(connection: Connection, head: Head) -> Day:
    document = connection.execute(select(days.c.document).where(days.c.date == head.date))
    return Day.model_validate_json(document.scalar_one())


def new_seeding() -> str:
    return uuid4().hex


def seed(connection: Connection, day: Day, sender: str) -> Head:
    """Store the day, leaving its plan to the repairer. The caller holds the lock "seed"."""
    values = {
        "document": day.model_dump_json(),
        "seeded_by": sender,
        "seeded_at": utc_now(),
        "seeding": new_seeding(),
        "seq": 0,
        "repaired_seq": -1,
        "failed_seq": None,
    }
    try:
        before = head(connection, day.date, lock=True)
    except NoSuchDay:
        start = {"date": day.date, "version": 0, "first_version": 1}
        connection.execute(insert(days), start | values)
    else:
        if has_own_events(connection, before):
            raise Conflict(f"{day.date} already has events. Send any change as an event", "date")
        connection.execute(delete(events).where(events.c.date == day.date))
        early_events.forget(connection, day.date)
        move_head(connection, day.date, first_version=before.version + 1, **values)
    return head(connection, day.date)
