"""A sheet of flown legs, one to a row. A row that cannot be read is named, and left out."""

import datetime as dt
import gzip
import io
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from engine import InputError, Problem
from engine.model.atlas import resolve_airport
from repair_service.area import Area, Place
from repair_service.decoding import decode_text
from repair_service.files import MAX_FILE_BYTES, within_size_limit
from repair_service.sheets import vocabulary
from repair_service.sheets.formats.delimited import read_delimited
from repair_service.sheets.formats.workbooks import is_workbook, read_workbook
from repair_service.sheets.grid import Cell, Row, Sheet
from repair_service.sheets.text import key, plain, says_nothing, shown
from repair_service.sheets.values import airports, cells, dates, numbers, units
from repair_service.sheets.values.context import Context

MAX_FLIGHTS = 100_000

_GZIP = b"\x1f\x8b"
_REQUIRED = ("date", "aircraft", "from", "to", "minutes")
_KINDS = {"from": "airport", "to": "airport", "minutes": "length", "ground_min": "length"}
_SEARCH_ROWS = 50
_MOST_NAMED = 10
_LARGEST_NUMBER = 1e9

Value = TypeVar("Value")


class FlownLeg(NamedTuple):
    place: str
    date: dt.date
    aircraft: str
    origin: Place
    destination: Place
    minutes: float
    model: str
    cost: float | None
    advanced: bool
    ground_min: float | None
    """At the origin, before this leg."""


@dataclass
class FlightSheet:
    legs: list[FlownLeg] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)
    """Each of a row, or of an optional cell, that was left out."""
    warnings: list[Problem] = field(default_factory=list)


class _Column(NamedTuple):
    at: int
    unit: str


def read_flights(data: bytes, area: Area) -> FlightSheet:
    """From every visible sheet that has the headings, as a workbook may keep one for each month."""
    sheets = [sheet for sheet in _open(data) if not sheet.hidden]
    headers = [_header(sheet) for sheet in sheets]
    found = FlightSheet()
    for sheet, (number, columns) in zip(sheets, headers, strict=True):
        if columns.keys() >= {*_REQUIRED}:
            _Table(sheet, number, columns, area, found).read()
        elif sheet.rows:
            found.warnings.append(Problem(field=sheet.place, message="has no flights' headings"))
    best = max((columns for _, columns in headers), key=len, default={})
    if not any(columns.keys() >= {*_REQUIRED} for _, columns in headers):
        missing = ", ".join(name for name in _REQUIRED if name not in best)
        raise InputError.at("", f"has no column {missing}. Flights need {', '.join(_REQUIRED)}")
    if not found.legs:
        nothing = Problem(field="", message="holds no flight that can be used")
        raise InputError([*found.faults[:_MOST_NAMED], nothing])
    return found


def _open(data: bytes) -> list[Sheet]:
    if data.startswith(_GZIP):
        try:
            data = within_size_limit(
                gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_BYTES + 1)
            )
        except (OSError, EOFError, zlib.error):
            raise InputError.at("", "cannot be unpacked: it is damaged") from None
    if is_workbook(data):
        return read_workbook(data, MAX_FLIGHTS)
    if not (text := decode_text(data)).strip():
        raise InputError.at("", "is empty")
    return [read_delimited(text, MAX_FLIGHTS)]


def _header(sheet: Sheet) -> tuple[int, dict[str, _Column]]:
    """The row that has the most known headings, and their columns."""
    rows = ((number, _columns(row)) for number, row in islice(sheet.rows.items(), _SEARCH_ROWS))
    return max(rows, key=lambda row: len(row[1]), default=(0, {}))


def _columns(row: Row) -> dict[str, _Column]:
    """Of two headings for one column, the one that the vocabulary lists first has it."""
    typed = {key(cell): at for at, cell in reversed(row.items())}
    columns = {}
    for name in vocabulary.entry("headings", "flights"):
        kind = _KINDS.get(name, "")
        endings = ["", *units.by_key(kind), *sorted(vocabulary.keys("fillers", kind))]
        phrases = map(key, vocabulary.phrases("headings", "flights", name))
        for heading, ending in ((p + ending, ending) for p in phrases for ending in endings):
            if heading in typed:
                unit = units.by_key(kind).get(ending) or units.mentioned(heading, kind)
                columns[name] = _Column(typed[heading], unit)
                break
    return columns


class _Table:
    def __init__(
        self, sheet: Sheet, header: int, columns: Mapping[str, _Column], area: Area, to: FlightSheet
    ) -> None:
        if sheet.excess:
            raise InputError.at(sheet.place, sheet.excess)
        self._sheet, self._columns, self._found = sheet, columns, to
        below = ((number, row) for number, row in sheet.rows.items() if number > header)
        self._rows = {n: row for n, row in below if self._is_a_leg(row, sheet.rows[header])}
        marks = numbers.decimal_marks([*self._cells("minutes"), *self._cells("cost")])
        self._context = Context(area=area, decimal_marks=marks)
        # A long sheet names the same few dates and airports again and again.
        self._readings = lru_cache(None, typed=True)(_date_readings)
        self._airport = lru_cache(None, typed=True)(self._read_airport)
        self._order = self._date_order()

    def read(self) -> None:
        for number in self._rows:
            try:
                self._found.legs.append(self._leg(number))
            except InputError as fault:
                self._found.faults += fault.problems

    def _is_a_leg(self, row: Row, header: Row) -> bool:
        """Not a note, a ruled line, a total, or the header again on a new page."""
        filled = sum(bool(key(row.get(self._columns[name].at, ""))) for name in _REQUIRED)
        at = self._columns["from"].at
        return filled > len(_REQUIRED) / 2 and key(row.get(at, "")) != key(header[at])

    def _cells(self, name: str) -> Iterator[Cell]:
        at = self._columns[name].at if name in self._columns else 0
        return (row[at] for row in self._rows.values() if at in row)

    def _date_order(self) -> str:
        """The order that fits most rows, and then the one that keeps the dates closest together."""
        written = Counter(self._cells("date"))
        by_order = {
            order: {c: self._readings(c)[order] for c in written if order in self._readings(c)}
            for order in dates.ORDERS
        }

        def fit(order: str) -> tuple[int, dt.timedelta]:
            days = by_order[order].values() or [dt.date.min]
            return sum(written[cell] for cell in by_order[order]), min(days) - max(days)

        best, second, _ = sorted(dates.ORDERS, key=fit, reverse=True)
        other = by_order[second]
        if fit(best)[0] == fit(second)[0]:
            for cell, day in [(c, d) for c, d in by_order[best].items() if other.get(c) != d][:1]:
                message = f"day and month could be swapped. {shown(cell)} was read as {day}"
                self._found.warnings.append(Problem(field=self._sheet.place, message=message))
        return best

    def _leg(self, number: int) -> FlownLeg:
        place = ", ".join(filter(None, (self._sheet.place, f"row {number}")))
        row = self._rows[number]

        def required(name: str, read: Callable[[Cell, Context], Value]) -> Value:
            column = self._columns[name]
            try:
                if says_nothing(cell := row.get(column.at, "")):
                    raise ValueError("is empty")
                if self._sheet.look(number, column.at).struck:
                    raise ValueError("is struck out")
                unit = column.unit
                return read(cell, replace(self._context, unit=unit) if unit else self._context)
            except ValueError as fault:
                raise InputError.at(f"{place}, {name}", str(fault)) from None

        def optional(name: str, read: Callable[[Cell, Context], Value]) -> Value | None:
            if name in self._columns and not says_nothing(row.get(self._columns[name].at, "")):
                try:
                    return required(name, read)
                except InputError as fault:
                    self._found.faults += fault.problems
            return None

        origin, destination = (
            required(end, lambda c, _: self._airport(c)) for end in ("from", "to")
        )
        if origin == destination:
            raise InputError.at(place, f"starts and ends at {origin.code}")
        care = optional(
            "level_of_care", lambda c, context: cells.choice(c, context, "level_of_care")
        )
        return FlownLeg(
            place=place,
            date=required("date", self._date),
            aircraft=required("aircraft", cells.name),
            origin=origin,
            destination=destination,
            minutes=required("minutes", _minutes),
            model=optional("model", cells.name) or "",
            cost=optional("cost", lambda cell, context: _positive(numbers.money(cell, context))),
            advanced=care not in (None, "primary"),
            ground_min=optional("ground_min", _minutes),
        )

    def _date(self, cell: Cell, _: Context) -> dt.date:
        readings = self._readings(cell)
        if self._order in readings:
            return readings[self._order]
        return dt.date.fromisoformat(dates.date(cell, Context()))

    def _read_airport(self, cell: Cell) -> Place:
        area = self._context.area
        code = airports.airport(cell, self._context)
        # For a code that is not known, `resolve_airport` raises with the likeliest one.
        place = area.find(code) or area.find(resolve_airport(code, ()))
        assert place
        return place


def _date_readings(cell: Cell) -> dict[str, dt.date]:
    """Any time of day after the date does not matter."""
    mentioned = dates.first_mention(plain(cell)) if isinstance(cell, str) else None
    return dates.readings(cell, None) or dates.readings(mentioned or "", None)


def _minutes(cell: Cell, context: Context) -> float:
    """Unlike a planned time, a flown one may have a fraction."""
    try:
        minutes = numbers.amount(cell, context, "length")
    except ValueError:
        minutes = numbers.length(cell, context, least=0)
    return _positive(minutes)


def _positive(number: float) -> float:
    if not 0 < number < _LARGEST_NUMBER:
        raise ValueError(f"{number:g} is too {'large' if number > 0 else 'small'}")
    return number
