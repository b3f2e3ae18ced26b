"""The planners' mapping of sheets, kept beside the standing fleet."""

from sqlalchemy import Connection, delete, insert, select

from repair_service.clock import utc_now
from repair_service.sheets.mapping import NO_MAPPING, SheetMapping
from repair_service.store.tables import standing

_NAME = "sheet_mapping"


def stored(connection: Connection) -> SheetMapping:
    text = connection.scalar(select(standing.c.document).where(standing.c.name == _NAME))
    return SheetMapping.model_validate_json(text) if text else NO_MAPPING


def replace(connection: Connection, mapping: SheetMapping, sender: str) -> None:
    """The caller holds the lock "seed"."""
    connection.execute(delete(standing).where(standing.c.name == _NAME))
    document = mapping.model_dump_json()
    row = {"name": _NAME, "document": document, "updated_by": sender, "updated_at": utc_now()}
    connection.execute(insert(standing), row)
