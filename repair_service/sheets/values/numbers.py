"""Numbers, money, lengths of time and other amounts."""

import datetime as dt
import re
from collections.abc import Iterable

from repair_service.sheets import vocabulary
from repair_service.sheets.formats.number_formats import ClockFace
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, plain, shown
from repair_service.sheets.values import units
from repair_service.sheets.values.context import Context

NEVER = "never"
"""Stands for null in a rule whose default is not null, since a blank cell means the default."""

_CURRENCY = r"(?:ca|us|c|au|a|nz)?\$(?: ?ca\b)?|€|£|cad|usd|eur|gbp|aud|nzd"
_HOURLY = rf"{_CURRENCY}|(?:/|per) ?(?:hour|hr|h)$"
_PER = r"/|\b(?:per|par)\b"
_SEXAGESIMAL = re.compile(
    r"(\d{1,3})(?: ?°| ) ?([0-5]?\d(?:\.\d+)?)(?:(?: ?['\u2032]| ) ?([0-5]?\d(?:\.\d+)?))?"
    r"[ '\"\u2032]*"
)
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?")
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL_MARK = re.compile(r"\d([.,])(\d\d?|\d{4,})(?![\d.,])")
_MOST_HOURS = 24
_HOURS_AND_MINUTES = re.compile(
    r"(\d{1,3}) ?(?::(?=\d\d)|h|hrs?|hours?) ?(?:([0-5]?\d)(?::00| ?m| ?mins?)?)?"
)


def decimal_marks(numbers: Iterable[Cell]) -> frozenset[str]:
    found = (_DECIMAL_MARK.search(number) for number in numbers if isinstance(number, str))
    return frozenset(mark[1] for mark in found if mark)


def number(cell: Cell, context: Context, beside: str = "") -> float:
    """`beside` is a pattern for what may be typed beside the number."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    text = re.sub(r"(?<=\d)[ '](?=\d{3}(\D|$))|(?<!\d) | (?!\d)", "", folded(cell))
    text = re.sub(beside, "", text).replace("−", "-")
    if group := _ONE_GROUP.fullmatch(text):
        text = _settled(cell, text, group[1], context.decimal_marks)
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"[-+]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|\d*,\d+(e[-+]?\d+)?)", text):
        text = text.replace(".", "").replace(",", ".")
    if not _PLAIN_NUMBER.fullmatch(text):
        raise ValueError(f"should be a number, not {shown(cell)}")
    return int(value) if (value := float(text)).is_integer() else value


def _settled(cell: Cell, text: str, mark: str, marks: frozenset[str]) -> str:
    """One mark before three digits may stand for thousands or for decimals."""
    if (mark == "," and "," not in marks) or (mark == "." and marks == {","}):
        return text.replace(mark, "")
    if mark == "." and marks == {"."}:
        return text
    raise ValueError(
        f"{shown(cell)} is ambiguous: its mark may be for thousands or for decimals. "
        f"Write {text.replace(mark, '')} or {text}0"
    )


def stretchers(cell: Cell, context: Context) -> float:
    """A count, or a word for how the patient travels."""
    word = vocabulary.meanings("values", "mobility").get(key(cell))
    return int(word == "stretcher") if word else number(cell, context)


def money(cell: Cell, context: Context) -> float:
    if re.search(_PER, re.sub(_HOURLY, "", folded(context.unit))):
        raise ValueError(f"is marked {shown(context.unit)}. Give it for each hour")
    return number(cell, context, _HOURLY)


def fee(cell: Cell, context: Context) -> float:
    """Money that is due once, and not by the hour."""
    if re.search(_PER, folded(context.unit)):
        raise ValueError(f"is marked {shown(context.unit)}. Give the sum that is due each time")
    return number(cell, context, _CURRENCY)


def distance_rate(cell: Cell, context: Context) -> float:
    """Money for each nautical mile."""
    price, *typed = re.split(_PER, folded(cell), maxsplit=1)
    unit = re.sub(f"{_CURRENCY}|{_PER}", "", typed[0] if typed else folded(context.unit))
    value = number(price if typed else cell, context, _CURRENCY)
    size = units.size(unit, "distance_rate")
    return value if size == 1 else round(value * size, 4)


def degrees(cell: Cell, _: Context) -> float:
    """No angle runs to thousands, so any mark is a decimal one."""
    text = cell.replace(",", ".") if isinstance(cell, str) else cell
    side = re.search(r"(?<=[\d° '\"\u2032])[nsew]$|^[nsew](?= ?\d)", folded(cell))
    parts = side and _SEXAGESIMAL.fullmatch(folded(text).replace(side[0], "", 1).strip())
    if parts:
        angle = round(sum(float(part) / 60**at for at, part in enumerate(parts.groups("0"))), 6)
    else:
        angle = number(
            text,
            Context(decimal_marks=frozenset(".")),
            r"(°|deg)?[nsew]$|°$|deg$|^[nsew](?=[\d.]+°?$)",
        )
    return -abs(angle) if side and side[0] in "sw" else angle


def amount(cell: Cell, context: Context, quantity: str) -> float:
    """In the day's own unit of the quantity."""
    typed = re.fullmatch(r"(.*\d) ?([^\W\d].*?)", plain(cell))
    if typed and not _PLAIN_NUMBER.fullmatch(folded(cell)):
        value, size = number(typed[1], context), units.size(typed[2], quantity)
    else:
        is_filler = key(context.unit) in vocabulary.keys("fillers", quantity)
        value, size = number(cell, context), units.size("" if is_filler else context.unit, quantity)
    return value if size == 1 else round(value * size, 2)


def length(cell: Cell, context: Context, least: int) -> float:
    """Minutes. A count that is too short, or short and not whole, was likely meant in hours."""
    count = _minutes(cell, context)
    if 0 < count <= _MOST_HOURS and (count < least or count != int(count)):
        fault = "is too short" if count == int(count) else "is not a whole number of minutes"
        meant = round(count * 60)
        raise ValueError(
            f"{count:g} min {fault}. For {count:g} hours, write {meant} or "
            f"{meant // 60}:{meant % 60:02}"
        )
    if 0 < count < least:
        raise ValueError(f"{count:g} min is too short. The least is {least}")
    return round(count, 0)


def length_or_never(cell: Cell, context: Context) -> float | str:
    return NEVER if key(cell) in vocabulary.keys("words", "never") else length(cell, context, 0)


def _minutes(cell: Cell, context: Context) -> float:
    if isinstance(cell, ClockFace) and cell.days:
        raise ValueError(
            f"is formatted as a time, and holds {shown(cell)}. Write it as 2:30, "
            "or clear the format and write 150"
        )
    if isinstance(cell, dt.time):
        return cell.hour * 60 + cell.minute
    if isinstance(cell, dt.timedelta):
        return round(cell.total_seconds() / 60)
    if found := _HOURS_AND_MINUTES.fullmatch(folded(cell)):
        return 60 * int(found[1]) + int(found[2] or 0)
    try:
        return amount(cell, context, "length")
    except ValueError:
        raise ValueError(f"{shown(cell)} is not a length of time. Write 150 or 2:30") from None
