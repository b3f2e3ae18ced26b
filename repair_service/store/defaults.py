"""The default fleet and rules, from which each new day starts."""

from sqlalchemy import Connection, delete, insert, select

from repair_service.clock import utc_now
from repair_service.store.tables import standing

_NAME = "day"


def document(connection: Connection) -> str | None:
    text: str | None = connection.scalar(
        select(standing.c.document).where(standing.c.name == _NAME)
    )
    return text


def replace(connection: Connection, document: str, sender: str) -> None:
    """The caller holds the lock "seed"."""
    connection.execute(delete(standing).where(standing.c.name == _NAME))
    row = {"name": _NAME, "document": document, "updated_by": sender, "updated_at": utc_now()}
    connection.execute(insert(standing), row)
