"""The planners' mapping of sheets, kept beside the standing fleet."""

from sqlalchemy import Connection

from repair_service.sheets.mapping import NO_MAPPING, SheetMapping
from repair_service.store import defaults

_NAME = "sheet_mapping"


def stored(connection: Connection) -> SheetMapping:
    text = defaults.document(connection, _NAME)
    return SheetMapping.model_validate_json(text) if text else NO_MAPPING


def replace(connection: Connection, mapping: SheetMapping, sender: str) -> None:
    """The caller holds the lock "seed"."""
    defaults.replace(connection, mapping.model_dump_json(), sender, _NAME)
