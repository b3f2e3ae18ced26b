"""A day as a workbook to fill in, which the reader takes back."""

import datetime as dt
from collections.abc import Collection, Mapping
from functools import reduce
from operator import getitem
from typing import Any

import engine
from engine import Day
from engine.model.atlas import built_in_airports
from engine.model.day import MAX_REQUESTS
from repair_service import samples
from repair_service.files import decode_json
from repair_service.sheets import examples, kinds
from repair_service.sheets.columns import BY_PART, DAY, Column, Layout
from repair_service.sheets.writing import WorkbookWriter

_EXAMPLE_ROWS = 3
_TAB_ORDER = ("requests", "aircraft", "closures", "airports", "flight_times")


def template(date: dt.date, standing: Mapping[str, Any]) -> bytes:
    """Example requests, and the `standing` parts of a day where given, or else examples."""
    sample: Any = decode_json(samples.DAY.read_bytes())
    lists = {part: sample[part][:_EXAMPLE_ROWS] for part in ("aircraft", "requests")}
    given = {name: part for name, part in standing.items() if part}
    day = engine.parse_day(lists | {"timezone": sample["timezone"]} | given | {"date": date})
    return day_workbook(day, example_parts=lists.keys() - given.keys())


def day_workbook(day: Day, example_parts: Collection[str] = ()) -> bytes:
    book, document = WorkbookWriter(day.date), day.model_dump()
    built_in = built_in_airports()
    document["airports"] = [
        airport.model_dump()
        for airport in day.airports
        if airport.turnaround_min is not None
        or not (known := built_in.get(airport.code))
        or (known.lat, known.lon) != (airport.lat, airport.lon)
    ]
    for part in _TAB_ORDER:
        note = {"note": examples.NOTE} if part in example_parts else {}
        records = [
            {name: _undated(value, day.date) for name, value in record.items()} | note
            for record in document[part]
        ]
        _add_table(book, BY_PART[part], records)
    settings = [(c.title, reduce(getitem, c.field.split("."), document)) for c in DAY.columns]
    book.add_sheet(DAY.title, ("Setting", "Value"), settings)
    return book.finish()


def _undated(value: object, date: dt.date) -> object:
    """So that the times follow when the workbook is given another date."""
    return value.time() if isinstance(value, dt.datetime) and value.date() == date else value


def _add_table(book: WorkbookWriter, layout: Layout, records: list[dict[str, Any]]) -> None:
    columns = [c for c in layout.columns if c.stored or c.kind is kinds.NOTE]
    rows = [[record.get(column.field) for column in columns] for record in records]
    sheet = book.add_sheet(layout.title, [column.title for column in columns], rows)
    for at, column in enumerate(columns):
        if column.kind.is_text:
            # Left to itself, Excel turns 2/1 into a date and 007 into 7.
            width = len(examples.NOTE) if column.kind is kinds.NOTE else len(column.title)
            sheet.set_column(at, at, max(width, 9) + 3, book.format({"num_format": "@"}))
        if guidance := _guidance(column):
            sheet.data_validation(1, at, MAX_REQUESTS, at, guidance)


def _guidance(column: Column) -> dict[str, object]:
    if column.kind.choices:
        return {"validate": "list", "source": list(column.kind.choices)}
    hint = column.kind.hint
    return {"validate": "any", "input_message": hint} if hint else {}
