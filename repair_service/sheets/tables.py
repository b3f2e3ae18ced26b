"""A table in a sheet: which column each heading is, and the place of each cell."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from repair_service.sheets import headings, inference
from repair_service.sheets.columns import Column, Layout
from repair_service.sheets.grid import Cell, Look, Row, Sheet
from repair_service.sheets.headings import Meaning, Strength
from repair_service.sheets.mapping import SheetMapping
from repair_service.sheets.text import as_line
from repair_service.sheets.values import units

_LONGEST_HEADING = 60
_SAMPLE_ROWS = 200
_TELLING_CELLS = {"fuel": inference.is_flag, "runways": inference.has_a_length}
"""Fuel may head prices or grades instead, and Runways their numbers or a count."""


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    layout: Layout
    mapping: SheetMapping
    header: Mapping[int, str]
    rows: Mapping[int, Row]
    """All that is under the header, but for totals and the header again."""
    header_rows: range = range(1)
    values_column: int = 0
    """Settings run down a sheet, with the headings in one column and the values in this."""
    units_beside: Mapping[int, str] = field(default_factory=dict)
    """Of settings, by their rows."""
    is_guess: bool = False
    """Too few headings are known to be sure that this is the header, or a table at all."""

    @property
    def sideways(self) -> bool:
        return bool(self.values_column)

    @cached_property
    def claims(self) -> list[tuple[int, Meaning]]:
        """Each column that a heading could be, strongest first."""
        found = [(at, meaning) for at in self.header for meaning in self._meanings(at)]

        def precedence(claim: tuple[int, Meaning]) -> tuple[object, ...]:
            meaning = claim[1]
            is_loose = meaning.strength > Strength.PROPER
            return is_loose, not meaning.column.required, meaning.strength, meaning.order

        return sorted(found, key=precedence)

    @cached_property
    def meanings(self) -> dict[int, Meaning]:
        """Beside a column's proper heading, a looser one such as From means something else."""
        found: dict[int, Meaning] = {}
        for at, meaning in self.claims:
            is_free = all(meaning.column is not taken.column for taken in found.values())
            # A column that is plainly given twice is kept, to be refused.
            if at not in found and (is_free or meaning.strength <= Strength.PROPER):
                found[at] = meaning
        return dict(sorted(found.items()))

    @cached_property
    def columns(self) -> dict[int, Column]:
        return {at: meaning.column for at, meaning in self.meanings.items()}

    @cached_property
    def positions(self) -> dict[str, int]:
        """By field."""
        return {column.field: at for at, column in self.columns.items()}

    @cached_property
    def unit_columns(self) -> dict[int, int]:
        """Where a column of units follows one of amounts: its position, by the other's."""
        found = {}
        for at in self.unknown:
            amounts = [a for a, c in self.columns.items() if a < at and units.names(c.kind.name)]
            headed = at not in self.header or headings.is_unit_heading(self.header[at])
            if amounts and headed and any(map(units.is_unit, self.cells(at))):
                found[amounts[-1]] = at
        return found

    @cached_property
    def unknown(self) -> list[int]:
        """The columns that are neither read nor dismissed."""
        used = self.header.keys() | {at for row in self.rows.values() for at in row}
        return sorted(at for at in used - self.columns.keys() if not self.is_dismissed(at))

    @cached_property
    def misspelt(self) -> dict[int, Column]:
        """The columns that unknown headings look like."""
        given = frozenset(self.columns.values())
        return {
            at: column
            for at, heading in self.header.items()
            if at not in self.columns and not self.is_dismissed(at)
            if not headings.meanings(heading, self.layout)
            if (column := headings.resembled(heading, self.layout, given))
        }

    @cached_property
    def titles(self) -> dict[int, str]:
        """The lines above the header."""
        above = (item for item in self.sheet.rows.items() if item[0] < self.header_rows.start)
        return {number: as_line(row) for number, row in above}

    def heading(self, at: int) -> str:
        return self.header.get(at, f"column {at}")

    def is_dismissed(self, at: int) -> bool:
        return self.mapping.dismisses(self.heading(at), self.layout)

    def cells(self, at: int) -> list[Cell]:
        return [row[at] for row in self.rows.values() if at in row]

    def look(self, row: int, column: int) -> Look:
        if self.sideways:
            return self.sheet.look(column, self.values_column)
        return self.sheet.look(row, column)

    def place(self, row: int | None = None, column: int | None = None) -> str:
        number = column if self.sideways else row
        heading = "" if column is None else self.heading(column)[:_LONGEST_HEADING]
        line = f"row {number}" if number else ""
        return ", ".join(filter(None, (self.sheet.place, line, heading)))

    def place_of_heading(self, column: int | None = None) -> str:
        return self.place(self.header_rows[-1], column)

    def _meanings(self, at: int) -> Iterator[Meaning]:
        heading = self.header[at]
        if mapped := self.mapping.meaning(heading, self.layout):
            yield mapped
        elif not self.is_dismissed(at):
            yield from (m for m in headings.meanings(heading, self.layout) if self._fits(at, m))

    def _fits(self, at: int, meaning: Meaning) -> bool:
        """Departure heads a place in one sheet and a time in another."""
        kind = meaning.column.kind.name
        sample = (row[at] for row in islice(self.rows.values(), _SAMPLE_ROWS) if at in row)
        if meaning.strength == Strength.IF_CELLS_AGREE:
            return inference.agree(kind, list(sample))
        if meaning.strength == Strength.DESK_WORD and kind == "airport":
            return not inference.mostly("time", list(sample))
        if meaning.strength == Strength.DESK_WORD and meaning.column.field.endswith(".name"):
            return not inference.constraint_in(self.header[at], list(sample))
        if meaning.column.field == "crew":
            return not inference.mostly("level_of_care", list(sample))
        if is_meant := _TELLING_CELLS.get(meaning.column.field):
            filled = list(sample)
            return not filled or any(map(is_meant, filled))
        return True
