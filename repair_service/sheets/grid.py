"""A sheet as its filled cells, whatever file it came from."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field

from engine import InputError

MAX_ROWS = 10_000
"""Filled rows, in all the sheets of a file."""
MAX_COLUMNS = 256
MAX_UNPACKED_BYTES = 50_000_000

Cell = str | bool | int | float | dt.datetime | dt.date | dt.time | dt.timedelta
Row = dict[int, Cell]


@dataclass
class Sheet:
    name: str | None
    """None for a text file."""
    rows: dict[int, Row] = field(default_factory=dict)
    """Rows and columns are numbered from 1, as a spreadsheet shows them."""

    @property
    def place(self) -> str:
        return "" if self.name is None else f"sheet {self.name}"

    def merge_down(self, column: int, first_row: int, last_row: int) -> None:
        """A cell merged over several rows is stored in the first, and holds for them all."""
        if column in self.rows.get(first_row, {}):
            for number in range(first_row + 1, min(last_row, first_row + MAX_ROWS) + 1):
                if number in self.rows:
                    self.rows[number][column] = self.rows[first_row][column]


class Book:
    """Collects a file's sheets, and refuses as soon as they pass a limit."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._rows = 0

    def add_sheet(self, name: str | None) -> Sheet:
        self.sheets.append(Sheet(name))
        return self.sheets[-1]

    def add_row(self, number: int, cells: Iterable[tuple[int, Cell | None]]) -> bool:
        """Add to the last sheet, and say whether the row holds anything."""
        sheet, row = self.sheets[-1], {}
        for column, cell in cells:
            if cell is None or (isinstance(cell, str) and not cell.strip()):
                continue
            if column > MAX_COLUMNS:
                place = ", ".join(filter(None, (sheet.place, f"row {number}")))
                raise InputError.at(place, f"runs past the limit of {MAX_COLUMNS} columns")
            row[column] = cell
        if row:
            sheet.rows[number] = row
            self._rows += 1
        if self._rows > MAX_ROWS:
            raise InputError.at("", f"has more rows than the limit of {MAX_ROWS:,}")
        return bool(row)
