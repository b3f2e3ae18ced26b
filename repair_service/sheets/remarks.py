"""How a value was read, in words, and whether it is odd enough to show to a planner."""

import datetime as dt
from typing import NamedTuple

from engine.model.calendar import Calendar, minute
from repair_service.sheets import kinds
from repair_service.sheets.grid import Cell
from repair_service.sheets.kinds import Kind
from repair_service.sheets.text import key, plain
from repair_service.sheets.values import units
from repair_service.sheets.values.context import Context
from repair_service.sheets.values.times import Window


class Remark(NamedTuple):
    read_as: str | None
    """None if the day will refuse it."""
    is_odd: bool = False


def about(kind: Kind, cell: Cell, value: object, context: Context) -> Remark:
    if kind is kinds.AIRPORT:
        return _airport(cell, str(value), context)
    if kind.name == "time":
        return _time(value, context)
    if kind.choices:
        said = {True: "yes", False: "no"}.get(value) if isinstance(value, bool) else str(value)
        is_plain = kind.name == "yes_no" and len(key(cell)) <= len("false")
        return Remark(str(said).replace("_", " "), not is_plain and key(cell) != key(str(said)))
    if (names := units.names(kind.name)) and isinstance(value, int | float):
        return Remark(f"{value:g} {names[0]}", key(value) not in key(cell))
    return Remark(str(value))


def _airport(cell: Cell, code: str, context: Context) -> Remark:
    if (place := context.area.find(code)) is None:
        return Remark(None)
    return Remark(str(place), code != plain(cell) or context.area.doubt(code) is not None)


def _time(value: object, context: Context) -> Remark:
    if not isinstance(value, Window):
        return Remark(_clock(str(value), context), has_offset(str(value)))
    opens, closes = (end and _clock(end, context) for end in value)
    if opens and closes:
        return Remark(f"{opens} to {closes}", True)
    return Remark(f"from {opens}" if opens else f"by {closes}" if closes else "no bound", True)


def has_offset(when: str) -> bool:
    return len(when) > len("2027-01-12T14:30")


def _clock(when: str, context: Context) -> str:
    try:
        calendar = Calendar(context.date or dt.date.min, context.timezone or "")
        return calendar.clock_time(minute(calendar.read(when)))
    except ValueError:
        return when
