"""The template's example rows, and how to know them again."""

from collections.abc import Iterable, Mapping
from typing import Any

from repair_service.sheets import vocabulary
from repair_service.sheets.columns import FLEET
from repair_service.sheets.grid import Row
from repair_service.sheets.tables import Table
from repair_service.sheets.text import key

NOTE = "An example: replace or delete this row"

_TELLING = ("id", "airspeed_kt", "fuel_cost_per_hour", "charter_cost_per_hour")
_UNMARKED_AIRCRAFT = {
    ("yqt1", "260", "520", "1500"),
    ("yqt2", "230", "440", "1150"),
    ("yqt3", "260", "520", "1350"),
}
"""The fleet in a template from version 0.1, which has no column for the note."""


def is_example(table: Table, row: Row, own_fleet: Iterable[Mapping[str, Any]]) -> bool:
    marks = vocabulary.keys("words", "example") | {key(NOTE)}
    if any(key(cell) in marks for cell in row.values()):
        return True
    if table.sheet.name != FLEET.title or "note" in table.positions:
        return False
    traits = tuple(key(row.get(table.positions.get(name, 0), "")) for name in _TELLING)
    owned = (tuple(key(aircraft.get(name, "")) for name in _TELLING) for aircraft in own_fleet)
    return traits in _UNMARKED_AIRCRAFT and traits not in owned
