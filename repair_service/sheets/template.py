"""A day as a workbook to fill in, which the reader takes back."""

import datetime as dt
from collections.abc import Collection, Mapping
from typing import Any

import engine
from engine import Day
from engine.model.airports import Airport
from engine.model.atlas import built_in_airports
from engine.model.day import MAX_REQUESTS
from repair_service import samples
from repair_service.decoding import decode_json
from repair_service.sheets import examples, kinds
from repair_service.sheets.columns import BY_PART, DAY, SOURCE, Column, Layout
from repair_service.sheets.explanations import EXPLANATIONS
from repair_service.sheets.values.numbers import NEVER
from repair_service.sheets.writing import WorkbookWriter

_EXAMPLE_ROWS = 3
_TAB_ORDER = ("requests", "aircraft", "closures", "risks", "airports", "flight_times", "winds")


def template(date: dt.date, standing: Mapping[str, Any]) -> bytes:
    """Example requests, and the `standing` parts of a day where given, or else examples."""
    sample: Any = decode_json(samples.DAY.read_bytes())
    lists = {part: sample[part][:_EXAMPLE_ROWS] for part in ("aircraft", "requests")}
    given = {name: part for name, part in standing.items() if part}
    day = engine.parse_day(lists | {"timezone": sample["timezone"]} | given | {"date": date})
    return day_workbook(day, example_parts=lists.keys() - given.keys())


def day_workbook(day: Day, example_parts: Collection[str] = ()) -> bytes:
    book, document = WorkbookWriter(day.date), day.model_dump()
    document["airports"] = [each.model_dump() for each in day.airports if not _is_built_in(each)]
    for part in _TAB_ORDER:
        note = {"note": examples.NOTE} if part in example_parts else {}
        records = [
            {name: _undated(value, day.date) for name, value in record.items()} | note
            for record in document[part]
        ]
        _add_table(book, BY_PART[part], records)
    settings = [(c.title, _cell(document, c), _setting_explained(c)) for c in DAY.columns]
    book.add_sheet(DAY.title, ("Setting", "Value", "What it means"), settings)
    return book.finish()


def _is_built_in(airport: Airport) -> bool:
    """With nothing added to it."""
    return airport.code in built_in_airports() and airport == Airport.model_validate(
        {"code": airport.code}
    )


def _cell(record: Mapping[str, Any], column: Column) -> object:
    value: Any = record
    for step in column.field.split("."):
        value = value and value.get(step)
    if value and column.kind.write:
        return column.kind.write(value)
    return NEVER if value is None and column.kind is kinds.LENGTH_OR_NEVER else value


def _setting_explained(column: Column) -> str:
    never = " Write never for no alarm." if column.kind is kinds.LENGTH_OR_NEVER else ""
    return EXPLANATIONS[DAY.part][column.field] + never


def _undated(value: object, date: dt.date) -> object:
    """So that the times follow when the workbook is given another date."""
    return value.time() if isinstance(value, dt.datetime) and value.date() == date else value


def _add_table(book: WorkbookWriter, layout: Layout, records: list[dict[str, Any]]) -> None:
    columns = [c for c in layout.columns if c.stored or c.kind is kinds.NOTE]
    columns = [c for c in columns if c is not SOURCE or any(r[c.field] for r in records)]
    rows = [[_cell(record, column) for column in columns] for record in records]
    sheet = book.add_sheet(layout.title, [column.title for column in columns], rows)
    for at, column in enumerate(columns):
        if column.kind.is_text:
            # Left to itself, Excel turns 2/1 into a date and 007 into 7.
            width = len(examples.NOTE) if column.kind is kinds.NOTE else len(column.title)
            sheet.set_column(at, at, max(width, 9) + 3, book.format({"num_format": "@"}))
        sheet.data_validation(0, at, 0, at, _prompt(layout, column) | {"validate": "any"})
        sheet.data_validation(1, at, MAX_REQUESTS, at, _prompt(layout, column) | _allowed(column))


def _prompt(layout: Layout, column: Column) -> dict[str, object]:
    """A spreadsheet shows it beside the cell that is selected."""
    lines = (EXPLANATIONS[layout.part][column.field], column.kind.hint)
    title = f"{column.title} (required)" if column.required else column.title
    return {"input_title": title, "input_message": "\n".join(filter(None, lines))}


def _allowed(column: Column) -> dict[str, object]:
    if column.kind.choices:
        return {"validate": "list", "source": list(column.kind.choices)}
    return {"validate": "any"}
