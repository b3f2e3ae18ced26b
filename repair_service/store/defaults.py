"""The default fleet and rules, from which each new day starts."""

import datetime as dt

from sqlalchemy import Connection, delete, insert, select

from repair_service.clock import utc_now
from repair_service.store.tables import days, standing

_NAME = "day"


def document(connection: Connection, name: str = _NAME) -> str | None:
    text: str | None = connection.scalar(select(standing.c.document).filter_by(name=name))
    return text


def newer_than(connection: Connection, date: dt.date) -> bool:
    """Whether they were stored after the date was seeded."""
    seeded_at = select(days.c.seeded_at).where(days.c.date == date).scalar_subquery()
    newer = select(standing.c.name).where(
        standing.c.name == _NAME, standing.c.updated_at > seeded_at
    )
    return connection.scalar(newer) is not None


def replace(connection: Connection, document: str, sender: str, name: str = _NAME) -> None:
    """The caller holds the lock "seed"."""
    connection.execute(delete(standing).filter_by(name=name))
    row = {"name": name, "document": document, "updated_by": sender, "updated_at": utc_now()}
    connection.execute(insert(standing), row)
