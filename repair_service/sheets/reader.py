"""The one reader of days, requests and fleets: for commands, the API and the nightly job."""

import base64
import datetime as dt
import hashlib
import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import engine
from engine import Day, InputError, Problem
from engine.model.day import Aircraft, Request
from repair_service.files import (
    decode_json,
    decode_text,
    is_unicode,
    named,
    naming,
    within_size_limit,
)
from repair_service.sheets.columns import DAY, LAYOUTS, REQUESTS, key
from repair_service.sheets.delimited import read_delimited
from repair_service.sheets.grid import Sheet
from repair_service.sheets.records import Json, Records
from repair_service.sheets.tables import Table, find_table
from repair_service.sheets.workbooks import is_workbook, read_workbook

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


class SourceFile:
    """A JSON day, a workbook or one table as text. Every refusal starts with its name."""

    def __init__(self, name: object, data: bytes) -> None:
        self.name = name
        self._document: Json | None = None
        self._tables: list[Table] = []
        self._warnings: list[Problem] = []
        with naming(name):
            if is_workbook(within_size_limit(data)):
                self._find_tables(read_workbook(data))
                return
            if not (text := decode_text(data)).strip():
                raise InputError.at("", "is empty")
            if not is_unicode(data):
                self._warn("", "is not UTF-8, so it was read as Windows-1252. Check any accents")
            if text.lstrip()[0] == "{" or str(name).lower().endswith(".json"):
                self._document = _an_object(decode_json(data))
            else:
                self._find_tables([read_delimited(text)])

    def date(self, near: dt.date | None = None) -> dt.date | None:
        """The date that the file states. `near` settles one such as 03/04/2027."""
        return _date_in(self._settings(near).parts)

    def read(self, base: Mapping[str, Any], ignoring: Collection[str] = ()) -> Reading:
        """The day `base`, which may be partial, with the file's parts in place of its own."""
        records = self._records(base.get("date"), ignoring)
        parts = {name: part for name, part in records.parts.items() if name not in ignoring}
        if "date" in base and (stated := _date_in(records.parts)):
            parts.pop("date", None)
            if stated != base["date"]:
                message = f"the file is for {stated}, not {base['date']}"
                faults = records.warnings if "date" in ignoring else records.errors
                faults.append(Problem(field=records.places.get("date", "date"), message=message))
        with naming(self.name):
            day = self._parsed(_overlaid(base, parts), records)
            if not parts:
                raise InputError.at("", "holds nothing that can be used here")
        warnings = named(self.name, [*self._warnings, *records.warnings])
        return Reading(_with_ids(day, records.unnamed), tuple(parts), tuple(warnings))

    def _settings(self, near: dt.date | None) -> Records:
        records = Records(dict(self._document or {}))
        for table in self._tables:
            if table.layout is DAY:
                records.add(table, near)
        return records

    def _records(self, date: dt.date | None, ignoring: Collection[str]) -> Records:
        records, date = self._settings(date), date or self.date()
        for table in self._tables:
            # An empty sheet that was left in the template must not wipe out the fleet.
            wanted = table.layout is not DAY and (table.rows or table.layout is REQUESTS)
            if wanted and table.layout.part not in ignoring:
                records.add(table, date)
        return records

    def _parsed(self, document: Json, records: Records) -> Day:
        try:
            day = engine.parse_day(document)
        except InputError as refusal:
            placed = (records.placed(self._explained(problem)) for problem in refusal.problems)
            raise InputError(_in_row_order([*records.errors, *filter(None, placed)])) from None
        if records.errors:
            raise InputError(records.errors)
        return day

    def _explained(self, problem: Problem) -> Problem:
        if self._tables and problem.field in _SHEET_OF and problem.message == "is required":
            message = f"is required: a whole day needs {_SHEET_OF[problem.field]}"
            return Problem(field=problem.field, message=message)
        return problem

    def _find_tables(self, sheets: list[Sheet]) -> None:
        found = [table for sheet in sheets if (table := find_table(sheet))]
        if not found:
            raise InputError.at(
                "", "no header row found. Requests need Origin and Destination, and a fleet Base"
            )
        self._tables = [table for table in found if table.layout is DAY]
        for layout in LAYOUTS:
            alike = [table for table in found if table.layout is layout]
            alike = [table for table in alike if table.rows] or alike[:1]
            titles = (key(layout.title), key(layout.part))
            chosen = [table for table in alike if key(table.sheet.name or "") in titles] or alike
            if len(chosen) > 1:
                places = " and ".join(table.sheet.place for table in chosen)
                message = f"each holds {layout.part}. Name the one to read {layout.title}"
                raise InputError.at(places, message)
            self._tables += chosen
        for sheet in sheets:
            if sheet.rows and not any(table.sheet is sheet for table in self._tables):
                self._warn(sheet.place, "is ignored")

    def _warn(self, place: str, message: str) -> None:
        self._warnings.append(Problem(field=place, message=message))


def _with_ids(day: Day, unnamed: Collection[tuple[str, str]]) -> Day:
    def renamed(part: str, items: Sequence[Request | Aircraft]) -> Iterator[Request | Aircraft]:
        taken = {item.id for item in items}
        for item in items:
            id = item.id
            if (part, id) in unnamed:
                taken.add(id := next(free for free in _ids_for(item) if free not in taken))
            yield item.model_copy(update={"id": id})

    parts = ("requests", "aircraft")
    return day.model_copy(update={part: tuple(renamed(part, getattr(day, part))) for part in parts})


def _ids_for(item: Request | Aircraft) -> Iterator[str]:
    """A request gets the same id wherever it stands in whichever sheet."""
    if isinstance(item, Aircraft):
        return (f"{item.base}-{count}" for count in itertools.count(1))
    fields = item.model_dump_json(exclude={"id"}, exclude_defaults=True)
    stem = "R" + base64.b32encode(hashlib.sha256(fields.encode()).digest()).decode()[:6]
    return itertools.chain([stem], (f"{stem}-{count}" for count in itertools.count(2)))


def _overlaid(base: Mapping[str, Any], parts: Json) -> Json:
    """A list replaces the base's, save that airports add up. Rules are replaced one by one."""
    day = dict(base)
    for name, part in parts.items():
        if isinstance(part, dict) and isinstance(day.get(name), dict):
            day[name] = _overlaid(day[name], part)
        elif name == "airports" and isinstance(part, list):
            codes = [airport.get("code") for airport in part if isinstance(airport, dict)]
            day[name] = [*part, *(a for a in day.get(name, ()) if a["code"] not in codes)]
        else:
            day[name] = part
    return day


def _date_in(parts: Json) -> dt.date | None:
    with suppress(ValueError):
        return dt.date.fromisoformat(str(parts.get("date")))
    return None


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
