"""Which of a file's tabs are read."""

import datetime as dt
from collections.abc import Collection, Sequence

from engine.model.atlas import built_in_airports
from repair_service.sheets import dating
from repair_service.sheets.columns import DAY, FLEET, LAYOUTS, REQUESTS, Layout
from repair_service.sheets.findings import Findings
from repair_service.sheets.grid import Row, Sheet
from repair_service.sheets.headers import find_table, guess_table, is_named_for, is_titled
from repair_service.sheets.mapping import SheetMapping
from repair_service.sheets.tables import Table
from repair_service.sheets.text import plain


class Tabs:
    def __init__(self, sheets: Sequence[Sheet], mapping: SheetMapping) -> None:
        self._sheets = [sheet for sheet in sheets if sheet.rows or sheet.excess]
        found = {sheet: find_table(sheet, mapping) for sheet in self._sheets}
        self.tables = [table for table in found.values() if table]
        """Those that are known by their headings."""
        self._guesses = [
            guess_table(sheet, layout, mapping)
            for sheet, table in found.items()
            if table is None and (layout := _seems_to_hold(sheet, alone=not self.tables))
        ]

    def of(self, layout: Layout) -> list[Table]:
        return [table for table in self.tables if table.layout is layout]

    def choose(
        self, date: dt.date | None, ignoring: Collection[str], findings: Findings
    ) -> list[Table]:
        """At most one table for each list of the day. Every other tab is named in a warning."""
        wanted = [layout for layout in LAYOUTS if layout.part not in ignoring]
        chosen = [table for layout in wanted if (table := self._one(layout, date, findings))]
        for table in (*self.of(DAY), *chosen):
            _check(table, findings)
        spoken_for = [t for t in self.tables if t.layout not in wanted] + chosen
        for sheet in self._sheets:
            if all(table.sheet is not sheet for table in spoken_for):
                findings.warn(sheet.place, "is ignored")
        return [table for table in chosen if not table.sheet.excess]

    def _one(self, layout: Layout, date: dt.date | None, findings: Findings) -> Table | None:
        guesses = [table for table in self._guesses if table.layout is layout]
        filled = [table for table in self.of(layout) if table.rows]
        titled = [table for table in (*filled, *guesses) if is_titled(table.sheet, layout)]
        rivals = titled or filled or guesses[:1] or self.of(layout)[:1]
        if len(rivals) > 1:
            dated = ((table, dating.stated_dates(table, date, weekdays=True)) for table in rivals)
            rivals = [table for table, dates in dated if not dates or date in dates] or rivals
        if len(rivals) > 1:
            places = " and ".join(t.sheet.place + " (hidden)" * t.sheet.hidden for t in rivals)
            findings.refuse(
                places, f"each holds {layout.part}. Name the one to read {layout.title}"
            )
            return None
        return rivals[0] if rivals else None


def _check(table: Table, findings: Findings) -> None:
    sheet = table.sheet
    if sheet.excess:
        findings.refuse(sheet.place, sheet.excess)
    elif sheet.hidden and table.rows and table.layout in (REQUESTS, FLEET):
        findings.refuse(sheet.place, f"is hidden, and holds {table.layout.part}. Show or delete it")
    elif sheet.hidden and table.rows:
        findings.warn(sheet.place, "is hidden, and is read")


def _seems_to_hold(sheet: Sheet, alone: bool) -> Layout | None:
    """To ignore such a tab would leave a plan that looks complete and is not."""
    if sheet.hidden or all(len(row) == 1 for row in sheet.rows.values()):
        return None
    if is_named_for(sheet, FLEET):
        return FLEET
    if alone or is_named_for(sheet, REQUESTS) or any(map(_has_a_trip, sheet.rows.values())):
        return REQUESTS
    return None


def _has_a_trip(row: Row) -> bool:
    """Two airports of one country, since most three letters are an airport somewhere."""
    codes = {plain(cell) for cell in row.values()} & built_in_airports().keys()
    return len({built_in_airports()[code].country for code in codes}) < len(codes)
