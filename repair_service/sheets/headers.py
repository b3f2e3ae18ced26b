"""Finding a sheet's table by its header, which may take one row or two."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from repair_service.sheets import headings, vocabulary
from repair_service.sheets.columns import (
    CLOSURES,
    DAY,
    FLEET,
    LAYOUTS,
    REQUESTS,
    RISKS,
    Column,
    Layout,
    fields_given,
)
from repair_service.sheets.grid import Row, Sheet
from repair_service.sheets.mapping import SheetMapping
from repair_service.sheets.tables import Table
from repair_service.sheets.text import is_text, key, plain
from repair_service.sheets.values import units

_SEARCH_ROWS = 50
_SAMPLE_ROWS = 250
_SYMBOLS = "-–\u2014_=*#%$€£ "


def is_titled(sheet: Sheet, layout: Layout) -> bool:
    return key(sheet.name or "") in (key(layout.title), key(layout.part))


def is_named_for(sheet: Sheet, layout: Layout) -> bool:
    return is_titled(sheet, layout) or key(sheet.name or "") in vocabulary.keys("tabs", layout.part)


def find_table(sheet: Sheet, mapping: SheetMapping) -> Table | None:
    """The header is the row, or the pair of rows, that has the most headings of one layout."""
    for_settings = is_named_for(sheet, DAY)
    # Of two that fit as well, the first is taken.
    layouts = dict.fromkeys((REQUESTS, *LAYOUTS, DAY) if for_settings else (REQUESTS, *LAYOUTS))
    # Only its name says whether a period binds the plan, when the columns and the name disagree.
    for named, other in ((CLOSURES, RISKS), (RISKS, CLOSURES)):
        if is_named_for(sheet, named):
            del layouts[other]
    candidates = (table for layout in layouts for table in _candidates(sheet, layout, mapping))
    if best := max(filter(_plausible, candidates), key=_fit, default=None):
        return _filled(best)
    settings = _settings(sheet, mapping)
    return settings if for_settings or len(settings.columns) > 1 else None


def guess_table(sheet: Sheet, layout: Layout, mapping: SheetMapping) -> Table:
    """For a sheet whose headings are not known, so that a planner can map them."""
    top = islice(sheet.rows.items(), _SEARCH_ROWS)
    number, row = max(top, key=lambda item: sum(map(is_text, item[1].values())))
    rows = range(number, number + 1)
    return _filled(Table(sheet, layout, mapping, _texts(row), {}, rows, is_guess=True))


def _candidates(sheet: Sheet, layout: Layout, mapping: SheetMapping) -> Iterator[Table]:
    top = list(islice(sheet.rows.items(), _SAMPLE_ROWS))
    for index, (number, row) in enumerate(top[:_SEARCH_ROWS]):
        below = dict(top[index + 1 :])
        yield Table(sheet, layout, mapping, _texts(row), below, range(number, number + 1))
        if above := sheet.rows.get(number - 1):
            header = _joined(_texts(above), _texts(row), layout, mapping)
            yield Table(sheet, layout, mapping, header, below, range(number - 1, number + 1))


def _texts(row: Row) -> dict[int, str]:
    return {at: plain(cell) for at, cell in row.items()}


def _joined(
    upper: Mapping[int, str], lower: Mapping[int, str], layout: Layout, mapping: SheetMapping
) -> dict[int, str]:
    """Pickup over After and Before heads two columns, whether or not its cell is merged."""
    header, group = {}, ""
    for at in range(1, max(*upper, *lower) + 1):
        group = upper.get(at, group) if at in lower and lower[at] != upper.get(at) else ""
        both = f"{group} {lower.get(at, '')}".strip()
        if not group:
            header[at] = lower.get(at) or upper.get(at, "")
        elif mapping.meaning(both, layout) or headings.meanings(both, layout):
            header[at] = both
        else:
            header[at] = _under(group, lower[at], layout) or both
    return {at: heading for at, heading in header.items() if heading}


def _under(group: str, heading: str, layout: Layout) -> str | None:
    """For a heading known by itself. A group such as Route adds nothing, but Times (UTC) does."""
    bracket = re.fullmatch(r"\w+ ?(\(.*\))", group)
    for meaning in headings.meanings(heading, layout):
        if bracket and (detailed := headings.with_details_in(bracket[1], meaning)) != meaning:
            return str(detailed)
    return heading if headings.meanings(heading, layout) else None


def _plausible(table: Table) -> bool:
    found = {column for column in table.columns.values() if not column.is_label}
    if table.layout in (REQUESTS, FLEET):
        return _is_enough(found) or (bool(found) and _is_enough(found | {*table.misspelt.values()}))
    required = {column.field for column in table.layout.columns if column.required}
    is_named = is_named_for if table.layout is RISKS else is_titled
    return len(found) > 1 and (
        is_named(table.sheet, table.layout) or required <= fields_given(found)
    )


def _is_enough(columns: set[Column]) -> bool:
    telling = [c for c in columns if c.stored and c.field != "note" and not c.is_detail]
    return len(telling) > 2 or sum(column.required for column in columns) > 1


def _fit(table: Table) -> tuple[object, ...]:
    """A second row is part of the header only if it adds to the headings."""
    parts = [table.sheet.rows[number] for number in table.header_rows]
    joined = sum(
        all(key(row.get(at, "")) != key(table.header[at]) for row in parts) for at in table.columns
    )
    return (
        len(table.columns),
        is_titled(table.sheet, table.layout),
        joined,
        -len(table.header_rows),
        -table.header_rows.start,
    )


def _filled(table: Table) -> Table:
    header = [table.sheet.rows[number] for number in table.header_rows]
    below = (item for item in table.sheet.rows.items() if item[0] >= table.header_rows.stop)
    return replace(table, rows={n: row for n, row in below if not _holds_no_data(row, header)})


def _holds_no_data(row: Row, header: list[Row]) -> bool:
    """Printed exports repeat the header on each page, rule lines across it, and end in totals."""
    words = [key(cell) for cell in row.values() if is_text(cell)]
    is_total = len(words) == 1 and words[0] in vocabulary.keys("words", "total")
    is_rule = all(not plain(cell).strip(_SYMBOLS) for cell in row.values())
    repeats = (all(key(c) == key(line.get(at, "")) for at, c in row.items()) for line in header)
    return is_total or is_rule or any(repeats)


def _settings(sheet: Sheet, mapping: SheetMapping) -> Table:
    names = min((min(row) for row in sheet.rows.values()), default=1)
    rows = {number: row for number, row in sheet.rows.items() if names in row}
    top = [n for n, row in rows.items() if key(row[names]) in vocabulary.keys("words", "setting")]
    headed = {
        at for n in top for at, cell in rows[n].items() if headings.is_unit_heading(plain(cell))
    }
    header = {number: plain(row[names]) for number, row in rows.items() if number not in top}
    values = {number: rows[number][names + 1] for number in header if names + 1 in rows[number]}
    beside = {
        number: plain(cell)
        for number in header
        for at, cell in rows[number].items()
        if at > names + 1 and (at in headed or units.is_unit(cell))
    }
    body = {0: values} if values else {}
    return Table(sheet, DAY, mapping, header, body, values_column=names + 1, units_beside=beside)
