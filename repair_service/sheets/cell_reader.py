"""One table's cells, each read in the unit and zone that the sheet gives it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from repair_service.sheets import kinds, remarks
from repair_service.sheets.columns import ZONE, Column
from repair_service.sheets.findings import Findings, Source, ValueRead
from repair_service.sheets.grid import Cell
from repair_service.sheets.lines import Lines
from repair_service.sheets.mapping import MAPPABLE, MAX_PHRASE
from repair_service.sheets.tables import Table
from repair_service.sheets.text import LONGEST_VALUE, is_text, plain, says_nothing
from repair_service.sheets.values import numbers, units, zones
from repair_service.sheets.values.context import Context
from repair_service.sheets.values.zones import LOCAL, Zone


class CellReader:
    def __init__(self, table: Table, lines: Lines, context: Context, findings: Findings) -> None:
        self.table, self.rows, self._findings = table, lines.records, findings
        amounts = {at for at, column in table.columns.items() if column.kind.is_number}
        typed = (row[at] for row in self.rows.values() for at in amounts & row.keys())
        self.context = replace(context, decimal_marks=numbers.decimal_marks(typed))
        self._prose = {0: table.sheet.name or "", **table.titles, **lines.notes}
        has_times = any(column.kind.name == "time" for column in table.columns.values())
        self._table_zone = self._zone_in_prose() if has_times else None
        self._units = {at: self._unit_in_prose(column) for at, column in table.columns.items()}

    def value(self, number: int, at: int, airport: str = "") -> object | None:
        """None for a blank. A time happens at `airport`. Raises `ValueError`."""
        column, typed = self.table.columns[at], self.rows[number].get(at, "")
        cell = self.table.mapping.value(column.kind.name, typed)
        source: Source = (
            "mapped" if self.table.mapping.has_value(column.kind.name, typed) else "known"
        )
        if _is_blank(cell, column):
            if source == "mapped":
                self._note(number, at, "blank", source)
            return None
        if column.kind is not kinds.NOTE and len(plain(cell)) > LONGEST_VALUE:
            raise ValueError(f"is longer than the limit of {LONGEST_VALUE:,} characters")
        try:
            unit, zone = self._unit(number, at), self._zone(number, at)
            context = replace(self.context, unit=unit, zone=zone, airport=airport)
            value = column.kind.read(cell, context)
        except ValueError as error:
            self._note(number, at, None, "refused")
            if plain(cell).startswith("="):
                cause = "a formula with no result: open the file in a spreadsheet, and save it"
                raise ValueError(f"{str(error).partition('. Write')[0]}. It is {cause}") from None
            raise
        remark = remarks.about(column.kind, cell, value, context)
        if remark.read_as is None:
            self._note(number, at, None, "refused")
        elif remark.is_odd or source == "mapped":
            self._note(number, at, remark.read_as, source)
        return value

    def _zone(self, number: int, at: int) -> Zone | None:
        """The nearest that the sheet states: in the cell's format, row, heading, or a title."""
        if self.table.columns[at].kind.name != "time":
            return None
        in_row = self.rows[number].get(self.table.positions.get(ZONE.field, 0), "")
        return (
            zones.in_label(self.table.look(number, at).label)
            or (None if says_nothing(in_row) else zones.required(in_row))
            or self.table.meanings[at].zone
            or self._table_zone
        )

    def _unit(self, number: int, at: int) -> str:
        table = self.table
        beside = self.rows[number].get(
            table.unit_columns.get(at, 0), table.units_beside.get(at, "")
        )
        stated = (table.look(number, at).label, plain(beside), table.meanings[at].unit)
        return next(filter(is_text, stated), self._units[at])

    def _unit_in_prose(self, column: Column) -> str:
        found = (
            units.mentioned(text, column.kind.name, r"\b(?:in|en) ")
            for text in self._prose.values()
        )
        in_titles = (
            units.mentioned(text, column.kind.name, r"\((?=[^\d)]{2,}\))")
            for text in self.table.titles.values()
        )
        return next(filter(None, (*found, *in_titles)), "")

    def _zone_in_prose(self) -> Zone | None:
        stated = dict(self._stated_zones())
        for number, text in self._prose.items():
            if offset := zones.offset_in(text):
                message = f"gives the zone as {offset}. Name it instead: UTC, local, ET or CT"
                self._findings.refuse(self.table.place(number), message)
        if len({zone.name for zone in stated}) > 1:
            message = "names more than one time zone. Put each in its column's heading"
            self._findings.refuse(self.table.place(max(stated.values())), message)
        zone = next(iter(stated), None)
        # A title that says EST all year round means Eastern time.
        return Zone(zone.name) if zone and self._is_the_days(zone) else zone

    def _stated_zones(self) -> Iterator[tuple[Zone, int]]:
        for number, text in self._prose.items():
            in_title = number < self.table.header_rows.start
            yield from ((zone, number) for zone in zones.mentioned(text, in_title))

    def _is_the_days(self, zone: Zone) -> bool:
        if zone.name == LOCAL or not (self.context.date and self.context.timezone):
            return False
        return not zones.hours_ahead(zone.name, self.context.timezone, self.context.date)

    def _note(self, number: int, at: int, read_as: str | None, source: Source) -> None:
        kind, typed = self.table.columns[at].kind, plain(self.rows[number][at])
        # A time or a number with digits in it is a slip to be mended, not a word to be learnt.
        is_word = kind.choices or kind is kinds.AIRPORT or not re.search(r"\d", typed)
        mappable = kind.name in MAPPABLE and bool(is_word) and typed[:1] not in "=#"
        if len(typed) <= MAX_PHRASE and (mappable or read_as):
            value = ValueRead(
                kind=kind.name,
                typed=typed,
                place=self.table.place(number, at),
                read_as=read_as,
                source=source,
                mappable=mappable,
            )
            self._findings.note(value)


def _is_blank(cell: Cell, column: Column) -> bool:
    """A dash means "none", which for stretchers is not the default of one."""
    return cell == "" or (column.field not in ("note", "stretchers") and says_nothing(cell))
