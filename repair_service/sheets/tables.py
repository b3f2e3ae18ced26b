"""Finding the table in a sheet: its kind, its header, and the place of each cell."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from engine import Problem
from repair_service.sheets.cells import plain, shown
from repair_service.sheets.columns import (
    DAY,
    FLEET,
    LAYOUTS,
    REQUESTS,
    SEAT_COLUMNS,
    Column,
    Layout,
    key,
)
from repair_service.sheets.grid import Cell, Row, Sheet

_HEADER_SEARCH_ROWS = 50
_CELLS_IN_A_TITLE = 2
_SETTINGS_SHEETS = ("day", "rules", "wind", "settings")
_SETTINGS_HEADINGS = ("setting", "rule", "name", "field", "key")
_TOTALS = ("total", "totals", "sum", "grandtotal")


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    layout: Layout
    header: Row
    rows: Mapping[int, Row]
    sideways: bool = False
    """Settings run down a sheet, with the headings in one column and the values in the next."""
    header_row: int = 0

    @cached_property
    def columns(self) -> dict[int, Column]:
        """Beside a column's proper heading, a looser one such as From means something else."""
        typed = {at: key(cell) for at, cell in self.header.items()}
        return {
            at: column
            for at, name in typed.items()
            if (column := self.layout.by_key.get(name))
            and (name in column.proper_keys or column.proper_keys.isdisjoint(typed.values()))
        }

    @cached_property
    def misspelt(self) -> dict[int, Column]:
        """The columns that unknown headings look like."""
        found = {}
        for at, cell in self.header.items():
            if key(cell) not in self.layout.by_key:
                qualified = self.layout.qualified(cell)
                # Origin Ward is another matter when there is an Origin too.
                if qualified not in self.columns.values():
                    found[at] = self.layout.misspelt(cell) or qualified
        return {at: column for at, column in found.items() if column}

    def place(self, row: int | None = None, column: int | None = None) -> str:
        number = column if self.sideways else row
        heading = "" if column is None else plain(self.header.get(column, f"column {column}"))[:60]
        line = f"row {number}" if number else ""
        return ", ".join(filter(None, (self.sheet.place, line, heading)))

    def faults(self) -> Iterator[Problem]:
        seen: set[Column] = set()
        for at, column in self.columns.items():
            if column in seen:
                yield self._about(at, f"{column.title} is given twice")
            seen.add(column)
        for at, column in self.misspelt.items():
            message = f"unknown heading {shown(self.header[at])}. Did you mean {column.title}?"
            yield self._about(at, message)
        given = {column.field for column in (*seen, *self.misspelt.values())}
        if SEAT_COLUMNS[0].field in given:
            given.add("escort_capacity")
        for column in self.layout.columns:
            if column.required and column.field not in given:
                yield self._about(None, f"no column {column.title}, which is required")
        for number, row in self.rows.items():
            if self.sheet.name is None and max(row) > max(self.header):
                message = "has more cells than the header. Put quotes around any with a separator"
                yield Problem(field=self.place(number), message=message)

    def warnings(self) -> Iterator[Problem]:
        filled = {at for row in self.rows.values() for at in row}
        for at in sorted((self.header.keys() | filled) - self.columns.keys()):
            if at not in self.header:
                yield self._about(at, "has no heading, so it is ignored")
            elif at in filled or not self.sideways:
                yield self._about(at, "is not a known heading, so it is ignored")
        for number, row in self.sheet.rows.items():
            if number < self.header_row and len(row) > _CELLS_IN_A_TITLE:
                yield Problem(
                    field=self.place(number), message="is above the header, so is ignored"
                )

    def _about(self, column: int | None, message: str) -> Problem:
        return Problem(field=self.place(self.header_row, column), message=message)


def find_table(sheet: Sheet) -> Table | None:
    """The header is the row that has the most headings of one layout."""
    named_for_settings = key(sheet.name or "") in _SETTINGS_SHEETS
    top = list(islice(sheet.rows.items(), _HEADER_SEARCH_ROWS))
    tables = [
        Table(sheet, layout, header, {}, header_row=number)
        for number, header in top
        for layout in ((*LAYOUTS, DAY) if named_for_settings else LAYOUTS)
    ]
    best = max(filter(_plausible, tables), key=_fit, default=None)
    if best is None:
        settings = _settings(sheet)
        return settings if named_for_settings or len(settings.columns) > 1 else None
    rows = {n: row for n, row in sheet.rows.items() if n > best.header_row and _is_data(row, best)}
    return Table(sheet, best.layout, best.header, rows, header_row=best.header_row)


def _plausible(table: Table) -> bool:
    found = table.columns.values()
    if table.layout in (REQUESTS, FLEET):
        alike = {*found, *table.misspelt.values()} if found else set()
        return len(alike) > 2 or sum(column.required for column in alike) > 1
    named = key(table.sheet.name or "") == key(table.layout.title)
    required = {column for column in table.layout.columns if column.required}
    return len(found) > 1 and (named or required <= set(found))


def _fit(table: Table) -> tuple[int, bool]:
    return len(table.columns), key(table.sheet.name or "") == key(table.layout.title)


def _is_data(row: Row, table: Table) -> bool:
    """Printed exports repeat the header on each page, and end in totals."""
    words = [key(cell) for cell in row.values() if _is_word(cell)]
    is_total = len(words) == 1 and words[0] in _TOTALS
    return not is_total and any(key(c) != key(table.header.get(at, "")) for at, c in row.items())


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] != "=" and any(map(str.isalpha, cell))


def _settings(sheet: Sheet) -> Table:
    names = min((min(row) for row in sheet.rows.values()), default=1)
    rows = {
        number: row
        for number, row in sheet.rows.items()
        if names in row and key(row[names]) not in _SETTINGS_HEADINGS
    }
    header = {number: row[names] for number, row in rows.items()}
    values = {number: row[names + 1] for number, row in rows.items() if names + 1 in row}
    return Table(sheet, DAY, header, {0: values} if values else {}, sideways=True)
