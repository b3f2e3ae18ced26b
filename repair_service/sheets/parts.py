"""The parts of a day that a file's tables hold."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from engine.model.atlas import zone
from repair_service.area import Area
from repair_service.sheets import examples, exclusions
from repair_service.sheets.cell_reader import CellReader
from repair_service.sheets.column_checks import check_columns
from repair_service.sheets.columns import DAY, FLEET, REQUESTS
from repair_service.sheets.dating import rows_of_the_day
from repair_service.sheets.lines import Lines, split
from repair_service.sheets.records import Json, Records
from repair_service.sheets.tables import Table
from repair_service.sheets.tabs import Tabs
from repair_service.sheets.values.context import Context


def read_settings(tabs: Tabs, near: dt.date | None, records: Records) -> None:
    for table in tabs.of(DAY):
        lines = split(table, near, Area({}), records.findings)
        check_columns(table, lines.records, None, records.findings)
        reader = CellReader(table, lines, Context(near), records.findings)
        records.add_settings(reader, _work(reader, lines, list(lines.records), records))


def read_lists(
    tabs: Tabs, base: Mapping[str, Any], ignoring: Collection[str], file_name: str, records: Records
) -> None:
    """After the settings. `file_name` may say which day the rows are for."""
    date = base.get("date") or date_in(records.parts)
    for table in tabs.choose(date, ignoring, records.findings):
        # An empty sheet that was left in the template must not wipe out the fleet.
        if table.rows or table.layout is REQUESTS or table.is_guess:
            so_far = overlaid(base, {n: p for n, p in records.parts.items() if n not in ignoring})
            context = Context(date, _zone_in(so_far), Area(so_far))
            # A standing fleet is for no day in particular.
            name = None if REQUESTS.part in ignoring else file_name
            _read_list(table, context, base, name, records)


def _read_list(
    table: Table,
    context: Context,
    base: Mapping[str, Any],
    file_name: str | None,
    records: Records,
) -> None:
    findings = records.findings
    lines = (
        split(table, context.date, context.area, findings)
        if not table.is_guess
        else Lines(dict(table.rows))
    )
    check_columns(table, lines.records, context.timezone, findings)
    if table.is_guess:
        return
    reader = CellReader(table, lines, context, findings)
    of_the_day = rows_of_the_day(table, lines, context.date, file_name, findings)
    real = _without_examples(table, lines, of_the_day, base, records)
    if not real and table.layout is not REQUESTS and (of_the_day or not lines.records):
        return
    errors, warnings = len(findings.errors), len(findings.warnings)
    work = _work(reader, lines, real, records)
    if table.layout is FLEET and real and not work and len(findings.errors) == errors:
        for reason in findings.warnings[warnings:]:
            findings.refuse(reason.field, f"{reason.message}, and no aircraft remains")
    records.add_list(reader, lines, work)


def _work(reader: CellReader, lines: Lines, numbers: list[int], records: Records) -> list[int]:
    return [
        n for n in numbers if exclusions.is_work(reader, n, lines.sections[n], records.findings)
    ]


def _without_examples(
    table: Table, lines: Lines, numbers: Sequence[int], base: Mapping[str, Any], records: Records
) -> list[int]:
    fleet = base.get("aircraft")
    found = [n for n in numbers if examples.is_example(table, lines.records[n], fleet or ())]
    # The template, planned by itself and as it comes, is a trial that touches no real day.
    if fleet is None and len(found) == len(numbers):
        for number in found:
            records.findings.warn(table.place(number), "is the template's example, and is planned")
        return list(numbers)
    for number in found:
        reason = "it is an example. If it is real, clear the note that says so"
        if "note" not in table.positions:
            reason = "it is an example"
        exclusions.leave_out(table, number, lines.records[number], reason, records.findings)
    return [number for number in numbers if number not in found]


def overlaid(base: Mapping[str, Any], parts: Json) -> Json:
    """A list replaces the base's, save that airports add up. Rules are replaced one by one."""
    day = dict(base)
    for name, part in parts.items():
        if isinstance(part, dict) and isinstance(day.get(name), dict):
            day[name] = overlaid(day[name], part)
        elif name == "airports" and isinstance(part, list):
            codes = [airport.get("code") for airport in part if isinstance(airport, dict)]
            day[name] = [*part, *(a for a in day.get(name, ()) if a["code"] not in codes)]
        else:
            day[name] = part
    return day


def date_in(parts: Json) -> dt.date | None:
    with suppress(ValueError):
        return dt.date.fromisoformat(str(parts.get("date")))
    return None


def _zone_in(day: Json) -> str | None:
    with suppress(ValueError):
        return zone(str(day.get("timezone"))).key
    return None
