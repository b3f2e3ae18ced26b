"""The one reader of days, requests and fleets: for commands, the API and the nightly job."""

import datetime as dt
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import engine
from engine import Day, InputError, Problem
from engine.model.weather import CALM
from repair_service.area import Area
from repair_service.decoding import Json, decode_json, decode_text, is_unicode
from repair_service.files import named, naming, within_size_limit
from repair_service.fleets import for_its_fleet
from repair_service.sheets.column_checks import NO_HEADER
from repair_service.sheets.columns import REQUESTS
from repair_service.sheets.dating import stated_dates
from repair_service.sheets.findings import Findings
from repair_service.sheets.formats.delimited import read_delimited
from repair_service.sheets.formats.workbooks import is_workbook, read_workbook
from repair_service.sheets.grid import Sheet
from repair_service.sheets.ids import with_ids
from repair_service.sheets.mapping import NO_MAPPING, SheetMapping
from repair_service.sheets.parts import date_in, overlaid, read_lists, read_settings
from repair_service.sheets.records import Records
from repair_service.sheets.tabs import Tabs
from repair_service.sheets.time_checks import check_times
from repair_service.sheets.values import dates

_SHEET_OF = {
    "date": "a sheet Day with a row Date",
    "timezone": "a sheet Day with a row Time Zone",
    "aircraft": "a sheet Fleet",
    "requests": "a sheet Requests",
}


@dataclass(frozen=True)
class Reading:
    day: Day
    parts: tuple[str, ...]
    """The fields of the day that came from the file."""
    warnings: tuple[Problem, ...]
    withdrawn: frozenset[str] = frozenset()
    """The ids of the requests that the file holds and says are not work."""


class SourceFile:
    """A JSON day, a workbook or one table as text. Every refusal starts with its name."""

    def __init__(self, name: object, data: bytes, mapping: SheetMapping = NO_MAPPING) -> None:
        self.name = name
        self._document: Json | None = None
        self._is_unicode = True
        with naming(name):
            self._tabs = Tabs(self._open(within_size_limit(data)), mapping)

    def date(self, near: dt.date | None = None) -> dt.date | None:
        """The one date that the file is for, if it says. `near` settles one such as 03/04/2027."""
        if stated := date_in(self._settings(near, Findings()).parts):
            return stated
        by_table = (stated_dates(table, near, weekdays=False) for table in self._tabs.of(REQUESTS))
        found = set[dt.date]().union(*by_table) or dates.mentioned(self._file_name, near)
        return found.pop() if len(found) == 1 else None

    def read(
        self,
        base: Mapping[str, Any],
        ignoring: Collection[str] = (),
        findings: Findings | None = None,
    ) -> Reading:
        """The day `base`, which may be partial, with the file's parts in place of its own.

        `findings` is filled in whether or not the file is refused.
        """
        findings = findings or Findings()
        records = self._records(base, ignoring, findings)
        parts = {name: part for name, part in records.parts.items() if name not in ignoring}
        if "date" in base and (stated := date_in(records.parts)):
            parts.pop("date", None)
            if stated != base["date"]:
                report = findings.warn if "date" in ignoring else findings.refuse
                report(
                    records.places.get("date", "date"),
                    f"the file is for {stated}, not {base['date']}",
                )
        with naming(self.name):
            document = for_its_fleet(overlaid(base, parts), parts)
            day = self._parsed(document, records)
            if not parts:
                raise InputError.at("", "holds nothing that can be used here")
        area = Area(document)
        check_times(records.times, day, area, "timezone" in records.parts, findings)
        findings.warnings += filter(None, map(records.placed, area.warnings(parts)))
        # A template repeats the standing wind, which nobody needs to be told of.
        is_new = day.wind.model_dump() != base.get("wind", CALM.model_dump())
        if is_new and day.winds and "winds" not in parts:
            place = records.places.get("wind.speed_kt", "wind")
            findings.warn(place, "is not used, because the day has winds aloft")
        warnings = named(self.name, _in_row_order(findings.warnings))
        day = with_ids(day, records.unnamed)
        return Reading(day, tuple(parts), tuple(warnings), frozenset(findings.withdrawn))

    @property
    def _file_name(self) -> str:
        return PurePath(str(self.name)).stem

    def _open(self, data: bytes) -> list[Sheet]:
        if is_workbook(data):
            return read_workbook(data)
        if not (text := decode_text(data)).strip():
            raise InputError.at("", "is empty")
        self._is_unicode = is_unicode(data)
        if text.lstrip()[0] == "{" or str(self.name).lower().endswith(".json"):
            self._document = _an_object(decode_json(data))
            return []
        return [read_delimited(text)]

    def _settings(self, near: dt.date | None, findings: Findings) -> Records:
        records = Records(findings, dict(self._document or {}))
        read_settings(self._tabs, near, records)
        return records

    def _records(
        self, base: Mapping[str, Any], ignoring: Collection[str], findings: Findings
    ) -> Records:
        if not self._is_unicode:
            findings.warn("", "is not UTF-8, so it was read as Windows-1252. Check any accents")
        records = self._settings(base.get("date"), findings)
        # A workbook that states its date may keep the name that it was downloaded under.
        name = "" if "date" in records.parts else self._file_name
        read_lists(self._tabs, base, ignoring, name, records)
        if self._document is None and not self._tabs.tables and not findings.errors:
            findings.refuse("", NO_HEADER)
        return records

    def _parsed(self, document: Json, records: Records) -> Day:
        errors = records.findings.errors
        try:
            day = engine.parse_day(document)
        except InputError as refusal:
            # A table that was refused whole is not also reported as missing.
            problems = [p for p in refusal.problems if not (errors and self._is_missing(p))]
            errors += filter(None, (records.placed(self._explained(p)) for p in problems))
            raise InputError(_in_row_order(errors)) from None
        if errors:
            raise InputError(_in_row_order(errors))
        return day

    def _is_missing(self, problem: Problem) -> bool:
        is_sheet = self._document is None
        return is_sheet and problem.field in _SHEET_OF and problem.message == "is required"

    def _explained(self, problem: Problem) -> Problem:
        if self._is_missing(problem):
            message = f"is required: a whole day needs {_SHEET_OF[problem.field]}"
            return Problem(field=problem.field, message=message)
        return problem


def _an_object(document: object) -> Json:
    if not isinstance(document, dict):
        raise InputError.at("", "a day is a JSON object, in braces")
    return document


def _in_row_order(problems: list[Problem]) -> list[Problem]:
    def position(problem: Problem) -> tuple[str, int]:
        sheet, found, rest = problem.field.partition("row ")
        number = rest.partition(",")[0]
        return (sheet, int(number)) if found and number.isdecimal() else ("", 0)

    return sorted(problems, key=position)
