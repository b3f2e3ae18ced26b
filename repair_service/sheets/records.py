"""Tables read into the parts of a day, with the place that each value came from."""

import datetime as dt
import re
from dataclasses import dataclass, field
from typing import Any

from engine import Problem
from repair_service.sheets import cells, times
from repair_service.sheets.columns import DAY, FLEET, REQUESTS, SEAT_COLUMNS, Column
from repair_service.sheets.grid import Cell
from repair_service.sheets.tables import Table

Json = dict[str, Any]

_AMOUNTS = (cells.number, cells.money, cells.knots, cells.miles)


@dataclass
class Records:
    parts: Json = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    """By the path in the day, such as `requests[3].origin`."""
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)
    """The paths whose faults are in `errors` already."""
    unnamed: set[tuple[str, str]] = field(default_factory=set)
    """The part and the stand-in id of each row that has no id."""

    def add(self, table: Table, date: dt.date | None) -> None:
        self.errors += table.faults()
        self.warnings += table.warnings()
        columns = table.columns
        amounts = {at for at, column in columns.items() if column.read in _AMOUNTS}
        numbers = (row[at] for row in table.rows.values() for at in amounts & row.keys())
        context = cells.Context(date, cells.decimal_marks(numbers))
        if table.layout is DAY:
            self._add_settings(table, context)
            return
        part = table.layout.part
        self.parts[part], self.places[part] = [], table.place()
        for index, number in enumerate(table.rows):
            path = f"{part}[{index}]"
            self.places[path] = table.place(number)
            record = self._record(table, number, f"{path}.", context)
            if table.layout is REQUESTS:
                self._finish_request(record, path, context.date)
            if table.layout is FLEET:
                self._gather_seats(record, path)
            if table.layout in (REQUESTS, FLEET) and "id" not in record:
                record["id"] = f"row {number}"
                self.unnamed.add((part, record["id"]))
            self.parts[part].append(record)

    def placed(self, problem: Problem) -> Problem | None:
        """One of the engine's problems in the sheet's terms, unless it has been reported."""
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

    def _add_settings(self, table: Table, context: cells.Context) -> None:
        for number in table.rows:
            for path, value in self._record(table, number, "", context).items():
                *outer, name = path.split(".")
                holder = self.parts
                for step in outer:
                    holder = holder.setdefault(step, {})
                if holder.setdefault(name, value) != value:
                    self._refuse(path, "is given twice, with different values")

    def _record(self, table: Table, number: int, prefix: str, context: cells.Context) -> Json:
        record, row, columns = {}, table.rows[number], table.columns
        absent = {column.field for column in table.layout.columns} - {
            column.field for column in columns.values()
        }
        # A missing column is reported once, and not again for every row.
        self.unreadable |= {prefix + name for name in absent if prefix}
        for at, column in columns.items():
            path = prefix + column.field
            self.places[path] = table.place(number, at)
            if at in row and not _stands_for_blank(row[at], column):
                try:
                    record[column.field] = value = column.read(row[at], context)
                except ValueError as error:
                    self._refuse(path, str(error))
                else:
                    if column.read in (times.moment, times.deadline):
                        self._doubt_other_day(path, str(value), context.date)
        return record

    def _doubt_other_day(self, path: str, when: str, date: dt.date | None) -> None:
        if date and when[:10] not in (str(date), str(date + dt.timedelta(days=1))):
            self._warn(path, f"is on {when[:10]}, and the day being planned is {date}")

    def _finish_request(self, record: Json, path: str, date: dt.date | None) -> None:
        if (stated := record.pop("date", None)) and date and stated != str(date):
            self._refuse(f"{path}.date", f"is {stated}, and the day being planned is {date}")
        if record.get("solitary") == "infectious":
            if record.get("infectious") is False:
                self._refuse(f"{path}.infectious", "says no, and Solitary says infectious")
            record |= {"solitary": True, "infectious": True}
        elif record.get("solitary") and f"{path}.infectious" not in self.places:
            self._warn(
                f"{path}.solitary",
                "nothing says whether to disinfect, so no time is allowed for it. "
                'Write "infectious" here, or add a column Infectious',
            )

    def _gather_seats(self, record: Json, path: str) -> None:
        seats = [record.pop(column.field, None) for column in SEAT_COLUMNS]
        first = f"{path}.{SEAT_COLUMNS[0].field}"
        if first in self.places and "escort_capacity" not in record:
            record["escort_capacity"] = seats[: [*seats, None].index(None)]
            self.places[f"{path}.escort_capacity"] = self.places[first]
            self.unreadable.discard(f"{path}.escort_capacity")

    def _refuse(self, path: str, message: str) -> None:
        self.errors.append(Problem(field=self.places[path], message=message))
        self.unreadable.add(path)

    def _warn(self, path: str, message: str) -> None:
        self.warnings.append(Problem(field=self.places[path], message=message))


def _stands_for_blank(cell: Cell, column: Column) -> bool:
    """A dash means "none", which for stretchers is not the default of one."""
    return column.field not in ("note", "stretchers") and cells.says_nothing(cell)
