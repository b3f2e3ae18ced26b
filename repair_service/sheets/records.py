"""Tables read into the parts of a day, with the place that each value came from."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine import Problem
from engine.model.calendar import Calendar
from repair_service.decoding import Json
from repair_service.sheets import airfields, shifts
from repair_service.sheets.cell_reader import CellReader
from repair_service.sheets.columns import (
    AIRPORTS,
    FEEDERS,
    FLEET,
    REQUESTS,
    RUNWAY_COLUMNS,
    SEAT_COLUMNS,
    SEATED,
    SHIFT_END,
    WIND_AIRPORT,
    WINDOWS,
    WINDS,
    Column,
)
from repair_service.sheets.findings import Findings
from repair_service.sheets.lines import Lines, Section
from repair_service.sheets.time_checks import TimeRead
from repair_service.sheets.values.context import Context
from repair_service.sheets.values.numbers import NEVER
from repair_service.sheets.values.times import Window


@dataclass
class Records:
    findings: Findings
    parts: Json = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    """By the path in the day, such as `requests[3].origin`."""
    unreadable: set[str] = field(default_factory=set)
    """The paths whose faults have been reported already."""
    unnamed: set[tuple[str, str]] = field(default_factory=set)
    """The part and the stand-in id of each row that has no id."""
    times: list[TimeRead] = field(default_factory=list)

    def add_settings(self, reader: CellReader, numbers: Sequence[int]) -> None:
        for number in numbers:
            for path, value in self._record(reader, number, "").items():
                if not _put(self.parts, path, None if value == NEVER else value):
                    self._refuse(path, "is given twice, with different values")

    def add_list(self, reader: CellReader, lines: Lines, numbers: Sequence[int]) -> None:
        table = reader.table
        part = table.layout.part
        self.parts[part], self.places[part] = [], table.place()
        for index, number in enumerate(numbers):
            path = f"{part}[{index}]"
            self.places[path] = table.place(number)
            record = self._record(reader, number, f"{path}.")
            if table.layout is REQUESTS:
                self._finish_request(record, path, lines.sections[number])
            if table.layout is FLEET:
                self._gather_seats(record, path)
            if table.layout is AIRPORTS:
                self._gather_runway(record, path)
            if table.layout is WINDS:
                self._place_sample(record, path, reader.context)
            self.parts[part].append(record)
        if table.layout is FLEET:
            self._finish_fleet(reader.context)
        for number, record in zip(numbers, self.parts[part], strict=True):
            if table.layout in (REQUESTS, FLEET) and "id" not in record:
                record["id"] = f"row {number}"
                self.unnamed.add((part, record["id"]))

    def placed(self, problem: Problem) -> Problem | None:
        """A problem with the day in the sheet's terms, unless it has been reported."""
        path = problem.field
        if path in self.unreadable:
            return None
        while path not in self.places and (outer := re.sub(r"(\.\w+|\[\d+\])$", "", path)) != path:
            path = outer
        if path not in self.places:
            return problem
        message = re.sub(r"\w+\[\d+\]", lambda m: self.places.get(m[0], m[0]), problem.message)
        if inner := problem.field.removeprefix(path).partition(".")[2]:
            message = f"{inner}: {message}"
        return Problem(field=self.places[path], message=message)

    def _record(self, reader: CellReader, number: int, prefix: str) -> Json:
        table, record = reader.table, Json()
        absent = {column.field for column in table.layout.columns} - table.positions.keys()
        # A missing column is reported once, and not again for every row.
        self.unreadable |= {prefix + name for name in absent if prefix}
        wanted = [(at, c) for at, c in table.columns.items() if c.stored or c in FEEDERS]
        # A local time needs its airport first.
        for at, column in sorted(wanted, key=lambda item: bool(item[1].at)):
            path, place = prefix + column.field, table.place(number, at)
            self.places.setdefault(path, place)
            airport = record.get(column.at, "")
            try:
                value = reader.value(number, at, airport)
            except ValueError as error:
                self._refuse(path, str(error))
                continue
            for name, each in _spread(column, value).items():
                self.places[prefix + name] = place
                self.unreadable.discard(prefix + name)
                if record.setdefault(name, each) != each:
                    self._refuse(prefix + name, "disagrees with the window in another column")
                if column.kind.name == "time":
                    patient_at = airport if table.layout is REQUESTS else ""
                    self.times.append(
                        TimeRead(place, reader.rows[number][at], str(each), patient_at)
                    )
        return record

    def _finish_request(self, record: Json, path: str, section: Section) -> None:
        for name in [name for name in record if "." in name]:
            _put(record, name, record.pop(name))
        for name in ("priority", "level_of_care"):
            if name in section.says and name not in record:
                record[name] = section.says[name]
                message = f"is read as {record[name].replace('_', '-')}, as {section.place} says"
                self.findings.warn(self.places[path], message)
        seated = record.pop(SEATED.field, None)
        if seated and record.setdefault("stretchers", 0):
            self._refuse(f"{path}.{SEATED.field}", "says yes, and the row has a stretcher")
        if record.get("solitary") == "infectious":
            if record.get("infectious") is False:
                self._refuse(f"{path}.infectious", "says no, and Solitary says infectious")
            record |= {"solitary": True, "infectious": True}
        elif record.get("solitary") and f"{path}.infectious" not in self.places:
            self.findings.warn(
                self.places[f"{path}.solitary"],
                "nothing says whether to disinfect, so no time is allowed for it. "
                'Write "infectious" here, or add a column Infectious',
            )

    def _finish_fleet(self, context: Context) -> None:
        fleet = self.parts[FLEET.part]
        # With no date or zone the day is refused in any case.
        calendar = Calendar(context.date or dt.date(2000, 1, 1), context.timezone or "UTC")
        for index, shift in enumerate(fleet):
            path = f"{FLEET.part}[{index}]"
            self._end_shift(shift, path, calendar)
            if "id" not in shift and "airframe" in shift:
                self.places[f"{path}.id"] = self.places[f"{path}.airframe"]
                self.unreadable.discard(f"{path}.id")
        shifts.name_by_airframe(fleet)
        if label := next(shifts.crews_in_two_places(fleet, calendar), None):
            first = next(index for index, shift in enumerate(fleet) if shift.get("crew") == label)
            self.findings.warn(
                self.places[f"{FLEET.part}[{first}].crew"],
                f'"{label}" is on two shifts at once, so this column names no crews and is ignored',
            )
            for shift in fleet:
                shift.pop("crew", None)

    def _end_shift(self, shift: Json, path: str, calendar: Calendar) -> None:
        end, place = shift.pop(SHIFT_END.field, None), f"{path}.{SHIFT_END.field}"
        if not end or "start" not in shift:
            return
        try:
            length = shifts.length_min(shift, end, calendar)
        except ValueError as error:
            self._refuse(place, str(error))
            return
        if (stated := shift.setdefault("max_duty_min", length)) != length:
            self._refuse(place, f"makes the shift {length} min long, and its length is {stated:g}")

    def _gather_seats(self, record: Json, path: str) -> None:
        seats = [record.pop(column.field, None) for column in SEAT_COLUMNS]
        first = f"{path}.{SEAT_COLUMNS[0].field}"
        if first in self.places and "escort_capacity" not in record:
            record["escort_capacity"] = seats[: [*seats, None].index(None)]
            self.places[f"{path}.escort_capacity"] = self.places[first]
            self.unreadable.discard(f"{path}.escort_capacity")

    def _gather_runway(self, record: Json, path: str) -> None:
        cells = {f"{path}.{column.field}" for column in RUNWAY_COLUMNS} & self.places.keys()
        try:
            airfields.gather_runway(record)
        except ValueError as error:
            if cells.isdisjoint(self.unreadable):
                self._refuse(path, str(error))

    def _place_sample(self, record: Json, path: str, context: Context) -> None:
        cell = f"{path}.{WIND_AIRPORT.field}"
        try:
            airfields.place_sample(record, context.area)
        except ValueError as error:
            self._refuse(cell, str(error))
            self.unreadable |= {f"{path}.lat", f"{path}.lon"}
        if cell in self.places and cell not in self.unreadable:
            # With the airport left blank, the missing position is all that can be reported.
            self.unreadable -= {f"{path}.lat", f"{path}.lon"}

    def _refuse(self, path: str, message: str) -> None:
        self.findings.refuse(self.places[path], message)
        self.unreadable.add(path)


def _put(holder: Json, path: str, value: object) -> bool:
    """False if another value is there already. A dot in the path leads into a part."""
    *outer, name = path.split(".")
    for step in outer:
        holder = holder.setdefault(step, {})
    return bool(holder.setdefault(name, value) == value)


def _spread(column: Column, value: object) -> Json:
    """The fields that a cell fills: none, its own, or the ends of its window."""
    given = (
        zip(WINDOWS[column.at], value, strict=True)
        if isinstance(value, Window)
        else [(column.field, value)]
    )
    return {name: each for name, each in given if each is not None}
