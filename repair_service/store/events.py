"""The log: rows are added at its end and never changed. Seeding a day again starts it afresh."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, select

from repair_service.store import days
from repair_service.store.tables import events


class StoredEvent(NamedTuple):
    seq: int
    id: str
    logged: str
    """The engine's `LoggedEvent`, from which the state is folded."""
    sender: str
    received_at: dt.datetime


_AFTER = (
    select(*(events.c[name] for name in StoredEvent._fields))
    .where(events.c.date == bindparam("day"), events.c.seq > bindparam("after"))
    .order_by(events.c.seq)
)
_INSERT = insert(events)


def after(connection: Connection, date: dt.date, seq: int) -> list[StoredEvent]:
    return [StoredEvent(*row) for row in connection.execute(_AFTER, {"day": date, "after": seq})]


def last_from(connection: Connection, date: dt.date, sender: str) -> int:
    """The `seq` of the sender's last event, or 0."""
    last = select(func.max(events.c.seq)).where(events.c.date == date, events.c.sender == sender)
    return connection.scalar(last) or 0


def append(connection: Connection, date: dt.date, event: StoredEvent) -> None:
    """The caller has locked the day's head."""
    connection.execute(_INSERT, {"date": date, **event._asdict()})
    days.move_head(connection, date, seq=event.seq)
