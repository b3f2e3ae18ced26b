"""The template's example rows, and how to know them again."""

from collections.abc import Mapping, Sequence
from typing import Any

from repair_service.sheets import vocabulary
from repair_service.sheets.columns import FLEET
from repair_service.sheets.exclusions import leave_out
from repair_service.sheets.findings import Findings
from repair_service.sheets.grid import Row
from repair_service.sheets.lines import Lines
from repair_service.sheets.tables import Table
from repair_service.sheets.text import key

Fleet = Sequence[Mapping[str, Any]]

NOTE = "An example: replace or delete this row"

_TELLING = ("id", "airspeed_kt", "fuel_cost_per_hour", "charter_cost_per_hour")
_UNMARKED_AIRCRAFT = {
    ("yqt1", "260", "520", "1500"),
    ("yqt2", "230", "440", "1150"),
    ("yqt3", "260", "520", "1350"),
}
"""The fleet in a template from version 0.1, which has no column for the note."""


def without_examples(
    table: Table, lines: Lines, numbers: Sequence[int], own_fleet: Fleet | None, findings: Findings
) -> list[int]:
    """`own_fleet` is that of the day into which the file is read, if there is such a day."""
    found = [n for n in numbers if _is_example(table, lines.records[n], own_fleet or ())]
    # The template, planned by itself and as it comes, is a trial that touches no real day.
    if own_fleet is None and len(found) == len(numbers):
        for number in found:
            findings.warn(table.place(number), "is the template's example, and is planned")
        return list(numbers)
    remedy = ". If it is real, clear the note that says so" if "note" in table.positions else ""
    for number in found:
        leave_out(table, number, lines.records[number], f"it is an example{remedy}", findings)
    return [number for number in numbers if number not in found]


def _is_example(table: Table, row: Row, own_fleet: Fleet) -> bool:
    marks = vocabulary.keys("words", "example") | {key(NOTE)}
    if any(key(cell) in marks for cell in row.values()):
        return True
    if table.sheet.name != FLEET.title or "note" in table.positions:
        return False
    traits = tuple(key(row.get(table.positions.get(name, 0), "")) for name in _TELLING)
    owned = (tuple(key(aircraft.get(name, "")) for name in _TELLING) for aircraft in own_fleet)
    return traits in _UNMARKED_AIRCRAFT and traits not in owned
