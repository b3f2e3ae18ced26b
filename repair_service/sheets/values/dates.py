"""Dates, in a cell of their own or mentioned in a title or a name."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress

from repair_service.clock import DAY
from repair_service.sheets import vocabulary
from repair_service.sheets.formats.number_formats import EPOCH_1900
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, plain, shown
from repair_service.sheets.values.context import Context

ORDERS = ("dmy", "mdy", "ymd")

_FIRST_SERIAL, _LAST_SERIAL = 25_569, 110_000
_NEAR_YEARS = 5
_SHORTEST_FULL_WEEKDAY = 5


def _numbered(entry: str, first: int) -> dict[str, int]:
    listed = enumerate(vocabulary.phrases("words", entry), first)
    return {name: number for number, names in listed for name in names.split("/")}


_MONTHS, _WEEKDAYS = _numbered("months", 1), _numbered("weekdays", 0)
_MONTH = vocabulary.any_of(*_MONTHS) + r"\.?"
_ORDINAL = r"\d\d?(?:st|nd|rd|th|er)?"
_MENTION = re.compile(
    rf"(?<![\d:])(?:\d{{4}}[-./ ](?:\d\d?|{_MONTH})[-./ ]\d\d?|\d\d?[-./ ]\d\d?[-./ ]\d{{4}}"
    rf"|\d{{8}}|\d\d?[-./]\d\d?[-./]\d\d|{_MONTH}[- ]?{_ORDINAL}(?:,?[- ]+20\d\d)?"
    rf"|{_ORDINAL}[- ]?(?:of )?{_MONTH}(?! ?\d\d?(?![\d:]))(?:,?[- ]*20\d\d|-\d\d)?)(?![\d:])"
)
_FULL_WEEKDAY = vocabulary.any_of(*(d for d in _WEEKDAYS if len(d) >= _SHORTEST_FULL_WEEKDAY))


def date(cell: Cell, context: Context) -> str:
    found = set(readings(cell, context.date).values())
    if not found:
        raise ValueError(f"{shown(cell)} is not a date. Write it as 2027-01-12")
    return str(settled(cell, found, context.date))


def settled(cell: Cell, found: set[dt.date], planned: dt.date | None) -> dt.date:
    """Where day and month could be either way round, only the day being planned settles it."""
    near = {reading for reading in found if planned and abs(reading - planned) <= DAY}
    if len(likely := near or found) > 1:
        options = " or ".join(map(str, sorted(likely)))
        raise ValueError(
            f"{shown(cell)} is ambiguous: day and month could be swapped. Write {options}"
        )
    return next(iter(likely))


def readings(cell: Cell, near: dt.date | None) -> dict[str, dt.date]:
    """The date that a cell gives under each order of day, month and year that fits it."""
    stored = cell if isinstance(cell, dt.date) else serial(cell)
    if stored:
        return dict.fromkeys(ORDERS, dt.date(stored.year, stored.month, stored.day))
    text = re.sub(r"[t ]0?0:00(:00)?$|(?<=\d)(st|nd|rd|th|er)\b|\b(of|le)\b", "", folded(cell))
    parts = re.findall(r"\d+|[a-z]+", text)
    if parts and parts[0] in _WEEKDAYS and (parts[0] not in _MONTHS or len(parts) > 3):
        del parts[0]
    found = {order: day for order in ORDERS if (day := _in_order(parts, order, near))}
    is_plain = any(part in _MONTHS or len(part) == 4 for part in parts[:2])
    if is_plain and len(set(found.values())) == 1:
        return dict.fromkeys(ORDERS, next(iter(found.values())))
    return found


def serial(cell: Cell) -> dt.datetime | None:
    """A date whose cell has lost its format: days since the end of 1899."""
    if re.fullmatch(r"\d{5,6}([.,]\d+)?", plain(cell)):
        days = float(plain(cell).replace(",", "."))
        if _FIRST_SERIAL <= days <= _LAST_SERIAL:
            return EPOCH_1900 + dt.timedelta(minutes=round(days * 24 * 60))
    return None


def weekday(cell: Cell, near: dt.date | None) -> dt.date | None:
    """The nearest date that falls on the weekday that a cell names."""
    if near is None or key(cell) not in _WEEKDAYS:
        return None
    return near + ((_WEEKDAYS[key(cell)] - near.weekday() + 3) % 7 - 3) * DAY


def mentioned(text: str, near: dt.date | None) -> set[dt.date]:
    """Every date that a line may say that it is for. When it was printed does not count."""
    line, found, start = folded(text).replace("_", " "), set[dt.date](), 0
    stamp, purpose = (vocabulary.pattern("words", name) for name in ("stamp", "for"))
    for mention in _MENTION.finditer(line):
        if not re.search(f"{stamp}(?!.*{purpose})", line[start : mention.start()]):
            found.update(readings(mention[0], near).values())
        start = mention.end()
    return {day for day in found if near is None or abs(day.year - near.year) <= _NEAR_YEARS}


def mentioned_weekday(text: str, near: dt.date | None) -> set[dt.date]:
    """For a line with no date, and one weekday written in full."""
    line = folded(text).replace("_", " ")
    names = re.findall(_FULL_WEEKDAY, line)
    if (
        len(names) != 1
        or _MENTION.search(line)
        or re.search(vocabulary.pattern("words", "stamp"), line)
    ):
        return set()
    return set(filter(None, [weekday(names[0], near)]))


def first_mention(text: str) -> str | None:
    found = _MENTION.search(folded(text))
    return found[0] if found else None


def without_dates(text: str) -> str:
    return re.sub(vocabulary.any_of(*_WEEKDAYS), " ", _MENTION.sub(" ", folded(text)))


def _in_order(parts: list[str], order: str, near: dt.date | None) -> dt.date | None:
    if len(parts) == 1 and len(packed := parts[0]) == len("20270113"):
        cuts = (4, 6) if order == "ymd" else (2, 4)
        parts = [packed[: cuts[0]], packed[cuts[0] : cuts[1]], packed[cuts[1] :]]
    if len(parts) == len(order):
        return next(_dates(dict(zip(order, parts, strict=True))), None)
    if near and len(parts) == 2 and order != "ymd" and not _MONTHS.keys().isdisjoint(parts):
        fields = dict(zip(order, parts, strict=False))
        years = (str(near.year + step) for step in (-1, 0, 1))
        options = (day for year in years for day in _dates(fields | {"y": year}))
        return min(options, key=lambda day: abs(day - near), default=None)
    return None


def _dates(fields: dict[str, str]) -> Iterator[dt.date]:
    """The date, if there is such a one."""
    year, month, day = fields["y"], str(_MONTHS.get(fields["m"], fields["m"])), fields["d"]
    if len(year) in (2, 4) and len(month) <= 2 and len(day) <= 2:
        with suppress(ValueError):
            found = dt.date(int(year if len(year) == 4 else f"20{year}"), int(month), int(day))
            if 1900 < found.year < dt.MAXYEAR:
                yield found
