"""Which day a table is for, or each of its rows."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from repair_service.area import Area
from repair_service.sheets.columns import CLOSURES, DATE, REQUESTS, RISKS
from repair_service.sheets.findings import Findings
from repair_service.sheets.grid import Cell
from repair_service.sheets.lines import Lines, split
from repair_service.sheets.tables import Table
from repair_service.sheets.text import as_line, plain, says_nothing, shown
from repair_service.sheets.values import dates

_MOST_LISTED = 6


class Label(NamedTuple):
    """A title, a tab's name or a file's name that gives a date."""

    place: str
    subject: str
    dates: set[dt.date]
    """More than one if it names several, or if day and month could be swapped."""


def stated_dates(table: Table, near: dt.date | None, weekdays: bool) -> set[dt.date]:
    """By its rows, or else by its title or its tab."""
    written = _written(table, split(table, near if weekdays else None, Area({}), Findings()))
    found = _readings(written, near)
    label = _label(table, "", near, weekdays)
    return set().union(*found.values()) or (label.dates if label else set())


def rows_of_the_day(
    table: Table, lines: Lines, planned: dt.date | None, file_name: str | None, findings: Findings
) -> list[int]:
    """With no `file_name`, no name or title is held against the day."""
    if planned is None or DATE not in table.layout.columns:
        return list(lines.records)
    label = None if file_name is None else _label(table, file_name, planned, weekdays=True)
    if not (written := _written(table, lines)):
        _check_label(table, label, planned, findings)
        return list(lines.records)
    found = _readings(written, planned)
    _check_spellings(table, written, found, planned, findings)
    _date_the_rest(table, lines, found, label, planned, findings)
    others = defaultdict(list)
    for number, days in sorted(found.items()):
        if days and planned not in days:
            others[min(days, key=lambda day: abs(day - planned))].append(number)
    kept = [number for number in lines.records if planned in found.get(number, ())]
    if others:
        _report_others(table, others, bool(kept), planned, findings)
    return kept


def _written(table: Table, lines: Lines) -> dict[int, Cell]:
    """Each row's date, in its own cell or in the heading of its section."""
    at = table.positions.get(DATE.field, 0)
    cells = {n: row.get(at, "") for n, row in lines.records.items()}
    dated = {n: lines.sections[n].date if says_nothing(c) else c for n, c in cells.items()}
    return {number: cell for number, cell in dated.items() if cell is not None}


def _readings(written: dict[int, Cell], near: dt.date | None) -> dict[int, set[dt.date]]:
    """One date such as 25/03 settles the order of day and month for them all."""
    by_cell = {cell: dates.readings(cell, near) for cell in written.values()}
    orders = set(dates.ORDERS).intersection(*filter(None, by_cell.values()))
    found = {}
    for number, cell in written.items():
        days = {day for order, day in by_cell[cell].items() if order in orders or not orders}
        found[number] = days or set(filter(None, [dates.weekday(cell, near)]))
    return found


def _check_spellings(
    table: Table,
    written: dict[int, Cell],
    found: dict[int, set[dt.date]],
    planned: dt.date,
    findings: Findings,
) -> None:
    at = table.positions.get(DATE.field)
    first_orders = set(dates.ORDERS)
    for number, cell in written.items():
        if not found[number]:
            message = f"{shown(cell)} is not a date. Write it as {planned}"
            findings.refuse(table.place(number, at), message)
        elif planned in found[number] and len(found[number]) > 1:
            readings = dates.readings(cell, planned).items()
            first_orders &= {order for order, day in readings if day == planned}
            if not first_orders:
                message = f"{shown(cell)} swaps the day and month of a row above. Write {planned}"
                findings.refuse(table.place(number, at), message)


def _date_the_rest(
    table: Table,
    lines: Lines,
    found: dict[int, set[dt.date]],
    label: Label | None,
    planned: dt.date,
    findings: Findings,
) -> None:
    """A desk may write each date once, for the rows under it."""
    all_today = all(planned in days for days in found.values() if days)
    once_each = len({frozenset(days) for days in found.values()}) == len(found)
    above = label.dates if label and DATE.field not in table.positions else None
    for number in lines.records:
        if number in found:
            above = found[number] if once_each else None
        elif above or all_today:
            found[number] = above or {planned}
        else:
            findings.refuse(table.place(number), "has no date, and the rows are for several days")


def _report_others(
    table: Table,
    others: dict[dt.date, list[int]],
    any_kept: bool,
    planned: dt.date,
    findings: Findings,
) -> None:
    if not any_kept and table.layout not in (CLOSURES, RISKS):
        day, numbers = min(others.items(), key=lambda item: item[1])
        place = table.place(numbers[0], table.positions.get(DATE.field))
        findings.refuse(
            place, f"is {day}, and the day being planned is {planned}. No row is for it"
        )
        return
    count = sum(map(len, others.values()))
    nearest = sorted(sorted(others, key=lambda day: abs(day - planned))[:_MOST_LISTED])
    listed = [f"{day} ({_rows(others[day])})" for day in nearest] + ["…"] * (
        len(others) > len(nearest)
    )
    subject = "1 row is for another date" if count == 1 else f"{count} rows are for other dates"
    message = f"{subject}, and left out: {', '.join(listed)}. Send the file again for each date"
    findings.warn(table.place(), message)


def _rows(numbers: list[int]) -> str:
    listed = ", ".join(map(str, numbers[:_MOST_LISTED])) + ", …" * (len(numbers) > _MOST_LISTED)
    return f"row {listed}" if len(numbers) == 1 else f"rows {listed}"


def _label(table: Table, file_name: str, near: dt.date | None, weekdays: bool) -> Label | None:
    """The one nearest to the rows. A date counts for more than a weekday."""
    finders = [dates.mentioned, *[dates.mentioned_weekday] * weekdays]
    labels = (
        Label(place, subject, find(text, near))
        for find in finders
        for place, subject, text in _label_texts(table, file_name)
    )
    return next((label for label in labels if label.dates), None)


def _label_texts(table: Table, file_name: str) -> Iterator[tuple[str, str, str]]:
    upper_rows = {number: as_line(table.sheet.rows[number]) for number in table.header_rows[:-1]}
    for number, title in reversed((table.titles | upper_rows).items()):
        yield table.place(number), "the title", title
    yield table.place(), "its name", plain(table.sheet.name or "")
    yield "", "its name", file_name


def _check_label(table: Table, label: Label | None, planned: dt.date, findings: Findings) -> None:
    if label is None or planned in label.dates or not table.rows:
        return
    message = f"{label.subject} says {' or '.join(map(str, sorted(label.dates)))}, and the day "
    message += f"being planned is {planned}"
    if table.layout is REQUESTS:
        findings.refuse(label.place, f"{message}. Correct it, or give each row a Date")
    else:
        findings.warn(label.place, message)
