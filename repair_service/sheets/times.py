"""Times, dates and durations, as people type them and as spreadsheets store them."""

import datetime as dt
import re
from contextlib import suppress

from repair_service.sheets.cells import Context, number, plain, shown
from repair_service.sheets.grid import Cell

_DAY = dt.timedelta(days=1)
_SERIAL_ZERO = dt.datetime(1899, 12, 30)
_FIRST_SERIAL, _LAST_SERIAL = 25_569, 110_000

_CLOCK = (
    r"(?P<hours>\d{1,2})"
    r"(?:(?: ?[:h] ?|\.(?=\d\d ?[ap]))(?P<minutes>\d\d)(?::\d\d(?:\.\d+)?)?|(?P<packed>\d\d))?"
    r" ?(?P<suffix>[ap]\.? ?m\.?|[ap]|h|hrs?)?"
)
_WITH_OFFSET = re.compile(r"\d{4}-\d\d-\d\d[t ][\d:.]+(z|[-+][\d:]+)")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+")
_DATE_FORMATS = [
    order.format(month=month, year=year)
    for order in ("%d {month} {year}", "{month} %d {year}", "{year} {month} %d")
    for month in ("%m", "%b", "%B")
    for year in ("%Y", "%y")
]


def moment(cell: Cell, context: Context) -> str:
    """ISO 8601. It has no offset unless one was typed, so the day's zone gives it its meaning."""
    if isinstance(cell, str) and _WITH_OFFSET.fullmatch(plain(cell).lower()):
        return plain(cell).upper()
    if (past_midnight := _time_of_day(cell)) is None:
        when = _dated_time(cell, context)
    else:
        # With no date the day is refused in any case. Its other faults are still worth finding.
        when = dt.datetime.combine(context.date or dt.date(2000, 1, 1), dt.time())
        when += past_midnight
    # A spreadsheet's 14:30 can be 14:29:59.999.
    return (when + dt.timedelta(seconds=1)).isoformat(timespec="minutes")


def deadline(cell: Cell, context: Context) -> str:
    when = moment(cell, context)
    if when == f"{context.date}T00:00":
        raise ValueError(f"{shown(cell)} is the very start of the day. For its end, write 24:00")
    return when


def date(cell: Cell, context: Context) -> str:
    if isinstance(cell, dt.date):
        return f"{cell:%Y-%m-%d}"
    when = _serial(cell) or _typed_date(re.sub(r"[t ]0?0:00(:00)?$", "", _words(cell)), context)
    if when is None:
        raise ValueError(f"{shown(cell)} is not a date. Write it as 2027-01-12")
    return f"{when:%Y-%m-%d}"


def minutes(cell: Cell, context: Context) -> float:
    if (length := _stored_length(cell)) is not None:
        return round(length.total_seconds() / 60)
    typed = r"(\d{1,3}) ?(?::(?=\d\d)|h|hrs?|hours?) ?(?:([0-5]?\d)(?::00| ?m| ?mins?)?)?"
    if found := re.fullmatch(typed, _words(cell)):
        return 60 * int(found[1]) + int(found[2] or 0)
    try:
        return number(cell, context, r"(minutes?|mins?|m)$")
    except ValueError:
        raise ValueError(f"{shown(cell)} is not a length of time. Write 150 or 2:30") from None


def _words(cell: Cell) -> str:
    return plain(cell).lower()


def _stored_length(cell: Cell) -> dt.timedelta | None:
    """A time that has no date. Past 24:00, a spreadsheet gives it a date at the dawn of 1900."""
    if isinstance(cell, dt.time):
        return dt.datetime.combine(dt.date.min, cell.replace(tzinfo=None)) - dt.datetime.min
    if isinstance(cell, dt.datetime) and cell.year <= 1900:
        cell = cell - min(cell.replace(hour=0, minute=0, second=0), _SERIAL_ZERO + _DAY)
    if isinstance(cell, dt.timedelta) and dt.timedelta() <= cell <= 7 * _DAY:
        return cell
    return None


def _time_of_day(cell: Cell) -> dt.timedelta | None:
    """How long after midnight, if the cell names no date."""
    if (length := _stored_length(cell)) is not None:
        return length
    text = _words(cell)
    if re.fullmatch(r"0[.,]\d{3,}|0", text) or (isinstance(cell, float) and 0 < cell < 1):
        return dt.timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))
    if re.fullmatch(r"\d{1,2}([.,]\d+)?", text):
        raise ValueError(f"{shown(cell)} is ambiguous as a time. Write it as 07:30 or 0730")
    clock = re.fullmatch(_CLOCK, "12:00" if text == "noon" else text.removesuffix(".0"))
    return _on_the_clock(cell, clock) if clock else None


def _on_the_clock(cell: Cell, clock: re.Match[str]) -> dt.timedelta:
    hours, past = int(clock["hours"]), int(clock["minutes"] or clock["packed"] or 0)
    half = (clock["suffix"] or "h")[0]
    if past > 59 or (hours, past) > (24, 0) or (half != "h" and not 1 <= hours <= 12):
        raise ValueError(f"{shown(cell)} is not a time on the clock")
    if half != "h":
        hours = hours % 12 + 12 * (half == "p")
    return dt.timedelta(hours=hours, minutes=past)


def _dated_time(cell: Cell, context: Context) -> dt.datetime:
    if isinstance(cell, dt.datetime) and 1900 < cell.year < dt.MAXYEAR:
        return cell
    if serial := _serial(cell):
        return serial
    text = _words(cell)
    parts = re.fullmatch(rf"(?P<date>.+?)(?:,? (?:at )?|(?<=\d)t){_CLOCK}", text)
    if parts and (day := _typed_date(parts["date"], context)):
        return day + _on_the_clock(cell, parts)
    if _typed_date(text, context):
        raise ValueError(f"{shown(cell)} is a date with no time. Add one, such as 14:30")
    raise ValueError(
        f"{shown(cell)} is not a time. Write 14:30, or {context.date or '2027-01-12'} 14:30"
    )


def _serial(cell: Cell) -> dt.datetime | None:
    """A date whose cell has lost its format: days since the end of 1899."""
    if re.fullmatch(r"\d{5,6}([.,]\d+)?", plain(cell)):
        days = float(plain(cell).replace(",", "."))
        if _FIRST_SERIAL <= days <= _LAST_SERIAL:
            return _SERIAL_ZERO + dt.timedelta(minutes=round(days * 24 * 60))
    return None


def _typed_date(text: str, context: Context) -> dt.datetime | None:
    """Where day and month could be either way round, only the day being planned settles it."""
    words = " ".join(re.findall(r"\d+|[a-z]{3,}", _WEEKDAY.sub("", text)))
    readings = set()
    for form in _DATE_FORMATS if len(words.split()) == 3 else ():
        with suppress(ValueError):
            readings.add(dt.datetime.strptime(words, form))
    readings = {reading for reading in readings if 1900 < reading.year < dt.MAXYEAR}
    near = {r for r in readings if context.date and abs(r.date() - context.date) <= _DAY}
    if len(likely := near or readings) > 1:
        options = " or ".join(f"{reading:%Y-%m-%d}" for reading in sorted(likely))
        raise ValueError(f'"{text}" is ambiguous: day and month could be swapped. Write {options}')
    return likely.pop() if likely else None
