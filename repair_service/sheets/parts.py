"""The parts of a day that a file's tables hold."""

import datetime as dt
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from engine.model.atlas import zone
from engine.model.names import normal_form
from repair_service.area import Area
from repair_service.decoding import Json
from repair_service.sheets.cell_reader import CellReader
from repair_service.sheets.column_checks import check_columns
from repair_service.sheets.columns import AIRPORTS, DAY, REQUESTS
from repair_service.sheets.dating import rows_of_the_day
from repair_service.sheets.examples import without_examples
from repair_service.sheets.exclusions import work_among
from repair_service.sheets.lines import split
from repair_service.sheets.records import Records
from repair_service.sheets.tables import Table
from repair_service.sheets.tabs import Tabs
from repair_service.sheets.values.context import Context

_FACILITIES = ("runways", "fuel", "landing_cost")


def read_settings(tabs: Tabs, near: dt.date | None, records: Records) -> None:
    for table in tabs.of(DAY):
        lines = split(table, near, Area({}), records.findings)
        check_columns(table, lines.records, None, records.findings)
        reader = CellReader(table, lines, Context(near), records.findings)
        records.add_settings(
            reader, work_among(reader, lines, list(lines.records), records.findings)
        )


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
            if table.layout is AIRPORTS:
                _keep_facilities(table, base, records)


def _read_list(
    table: Table,
    context: Context,
    base: Mapping[str, Any],
    file_name: str | None,
    records: Records,
) -> None:
    findings = records.findings
    lines = split(table, context.date, context.area, findings)
    check_columns(table, lines.records, context.timezone, findings)
    if table.is_guess:
        return
    reader = CellReader(table, lines, context, findings)
    of_the_day = rows_of_the_day(table, lines, context.date, file_name, findings)
    real = without_examples(table, lines, of_the_day, base.get("aircraft"), findings)
    if real or table.layout is REQUESTS or (lines.records and not of_the_day):
        records.add_list(reader, lines, work_among(reader, lines, real, findings))


def _keep_facilities(table: Table, base: Mapping[str, Any], records: Records) -> None:
    """A sheet of turnarounds must not make a short runway unknown, and so open to all."""
    given = {"runways" if name.startswith("runway") else name for name in table.positions}
    known = {normal_form(airport["code"]): airport for airport in base.get("airports", ())}
    for airport in records.parts.get(AIRPORTS.part, ()):
        before = known.get(normal_form(airport.get("code", "")), {})
        airport |= {name: before[name] for name in _FACILITIES if name in before.keys() - given}


def overlaid(base: Mapping[str, Any], parts: Json) -> Json:
    """A list replaces the base's, save that airports add up. Rules are replaced one by one."""
    day = dict(base)
    for name, part in parts.items():
        if isinstance(part, dict) and isinstance(day.get(name), dict):
            day[name] = overlaid(day[name], part)
        elif name == "airports" and isinstance(part, list):
            codes = [normal_form(str(a.get("code"))) for a in part if isinstance(a, dict)]
            kept = (a for a in day.get(name, ()) if normal_form(a["code"]) not in codes)
            day[name] = [*part, *kept]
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
