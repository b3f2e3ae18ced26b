"""A sheet as its filled cells and how they look, whatever file it came from."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

MAX_ROWS = 10_000
"""Filled rows in one sheet."""
MAX_COLUMNS = 256
MAX_UNPACKED_BYTES = 50_000_000

_MAX_ROWS_IN_A_FILE = 20 * MAX_ROWS

Cell = str | bool | int | float | dt.datetime | dt.date | dt.time | dt.timedelta
Row = dict[int, Cell]


class Look(NamedTuple):
    """What a person sees in a cell besides its value."""

    struck: bool = False
    label: str = ""
    """The words that its number format adds, such as Z or km/h."""


PLAIN = Look()


@dataclass(eq=False)
class Sheet:
    name: str | None
    """None for a text file."""
    hidden: bool = False
    rows: dict[int, Row] = field(default_factory=dict)
    """Rows and columns are numbered from 1, as a spreadsheet shows them."""
    hidden_rows: set[int] = field(default_factory=set)
    looks: dict[tuple[int, int], Look] = field(default_factory=dict)
    excess: str = ""
    """The limit at which reading stopped. It matters only if the sheet is wanted."""

    @property
    def place(self) -> str:
        return "" if self.name is None else f"sheet {self.name}"

    def look(self, row: int, column: int) -> Look:
        return self.looks.get((row, column), PLAIN)

    def merge_down(self, column: int, first_row: int, last_row: int) -> None:
        """A cell merged over several rows is stored in the first, and holds for them all."""
        if column in self.rows.get(first_row, {}):
            for number in range(first_row + 1, min(last_row, first_row + MAX_ROWS) + 1):
                if number in self.rows:
                    self.rows[number][column] = self.rows[first_row][column]
                    self.looks[number, column] = self.look(first_row, column)


class Book:
    """Collects a file's sheets, each only as far as the limits allow."""

    def __init__(self, max_rows: int = MAX_ROWS) -> None:
        self.sheets: list[Sheet] = []
        self._max_rows = max_rows
        self._rows = 0

    def add_sheet(self, name: str | None, hidden: bool = False) -> Sheet:
        self.sheets.append(Sheet(name, hidden))
        return self.sheets[-1]

    def add_row(
        self, number: int, cells: Iterable[tuple[int, Cell | None, Look]], hidden: bool = False
    ) -> bool:
        """Add to the last sheet, and say whether the row holds anything and was within limits."""
        sheet, row = self.sheets[-1], {}
        for column, cell, look in cells:
            if cell is None or (isinstance(cell, str) and not cell.strip()):
                continue
            if column > MAX_COLUMNS:
                sheet.excess = f"runs past the limit of {MAX_COLUMNS} columns in row {number}"
                break
            row[column] = cell
            if look != PLAIN:
                sheet.looks[number, column] = look
        if row:
            sheet.rows[number] = row
            self._rows += 1
            if hidden:
                sheet.hidden_rows.add(number)
        if len(sheet.rows) > self._max_rows:
            sheet.excess = f"has more rows than the limit of {self._max_rows:,}"
        elif self._rows > _MAX_ROWS_IN_A_FILE:
            sheet.excess = f"lies past the limit of {_MAX_ROWS_IN_A_FILE:,} rows in a file"
        return bool(row) and not sheet.excess
