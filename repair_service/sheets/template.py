"""A day as a workbook to fill in, which the reader takes back."""

import datetime as dt
from collections.abc import Mapping
from functools import reduce
from operator import getitem
from typing import Any

import engine
from engine import Day
from engine.model.atlas import built_in_airports
from engine.model.day import MAX_REQUESTS
from repair_service import samples
from repair_service.files import decode_json
from repair_service.sheets import cells, times
from repair_service.sheets.columns import DAY, LAYOUTS, SEAT_COLUMNS, Column, Layout, Reader
from repair_service.sheets.writing import WorkbookWriter

_EXAMPLE_ROWS = 3
_EXAMPLE_NOTE = "An example: replace or delete this row"
_TEXT = (cells.name, cells.note, cells.seats, cells.airport, cells.airports)
_HINTS: Mapping[Reader, str] = {
    cells.airport: "An ICAO or IATA code, such as CYQT",
    cells.seats: "Seats with 1, 2, … stretchers in use, such as 2; 1",
    cells.money: "For each hour",
    cells.knots: "In knots",
    cells.miles: "In nautical miles",
    times.moment: "Such as 14:30. For the next day, give the date too",
    times.deadline: "Such as 14:30 or 24:00. For the next day, give the date too",
    times.minutes: "In minutes, or as h:mm",
}


def template(date: dt.date, standing: Mapping[str, Any]) -> bytes:
    """Example requests, and the `standing` parts of a day where given, or else examples."""
    sample: Any = decode_json(samples.DAY.read_bytes())
    examples = {
        "timezone": sample["timezone"],
        "aircraft": sample["aircraft"][:_EXAMPLE_ROWS],
        "requests": [r | {"note": _EXAMPLE_NOTE} for r in sample["requests"][:_EXAMPLE_ROWS]],
    }
    given = {name: part for name, part in standing.items() if part}
    return day_workbook(engine.parse_day(examples | given | {"date": date}))


def day_workbook(day: Day) -> bytes:
    book, document = WorkbookWriter(day.date), day.model_dump()
    built_in = built_in_airports()
    document["airports"] = [
        airport.model_dump()
        for airport in day.airports
        if not (known := built_in.get(airport.code))
        or (known.lat, known.lon) != (airport.lat, airport.lon)
    ]
    for layout in LAYOUTS:
        records = [
            {name: _undated(value, day.date) for name, value in record.items()}
            for record in document[layout.part]
        ]
        _add_table(book, layout, records)
    settings = [(c.title, reduce(getitem, c.field.split("."), document)) for c in DAY.columns]
    book.add_sheet(DAY.title, ("Setting", "Value"), settings)
    return book.finish()


def _undated(value: object, date: dt.date) -> object:
    """So that the times follow when the workbook is given another date."""
    return value.time() if isinstance(value, dt.datetime) and value.date() == date else value


def _add_table(book: WorkbookWriter, layout: Layout, records: list[dict[str, Any]]) -> None:
    columns = [c for c in layout.columns if c not in SEAT_COLUMNS and c.field != "date"]
    rows = [[record[column.field] for column in columns] for record in records]
    sheet = book.add_sheet(layout.title, [column.title for column in columns], rows)
    for at, column in enumerate(columns):
        if column.read in _TEXT:
            # Left to itself, Excel turns 2/1 into a date and 007 into 7.
            width = len(_EXAMPLE_NOTE) if column.read is cells.note else len(column.title)
            sheet.set_column(at, at, max(width, 9) + 3, book.format({"num_format": "@"}))
        if guidance := _guidance(column):
            sheet.data_validation(1, at, MAX_REQUESTS, at, guidance)


def _guidance(column: Column) -> dict[str, object]:
    if column.choices:
        return {"validate": "list", "source": list(column.choices)}
    hint = _HINTS.get(column.read)
    return {"validate": "any", "input_message": hint} if hint else {}
