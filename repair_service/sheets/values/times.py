"""Times and windows of time, as people type them and as spreadsheets store them."""

import datetime as dt
import re
from typing import NamedTuple

from engine.model.atlas import zone as zone_rules
from repair_service.area import timezone_at
from repair_service.clock import DAY
from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, plain, shown
from repair_service.sheets.values import dates, zones
from repair_service.sheets.values.context import Context
from repair_service.sheets.values.zones import LOCAL, UTC, Zone

_HALF_DAY = DAY / 2
_CLOCK = (
    r"(?P<hours>\d{1,2})"
    r"(?:(?: ?[:h] ?|\.(?=\d\d ?[ap]))(?P<minutes>\d\d)(?::\d\d(?:\.\d+)?)?|(?P<packed>\d\d))?"
    r" ?(?P<suffix>[ap]\.? ?m\.?|[ap]|h|hrs?)?(?P<next_day> ?\(?\+1\)?)?"
)
_WITH_OFFSET = re.compile(r"\d{4}-\d\d-\d\d[t ][\d:.]+(z|[-+][\d:]+)")
_FROM, _BY, _BETWEEN, _TO = (
    vocabulary.pattern("words", name) for name in ("from", "by", "between", "to")
)
_ANY_CLOCK = re.sub(r"\?P<\w+>", "?:", _CLOCK)
_RANGE = re.compile(
    rf"(?:{_BETWEEN} )?({_ANY_CLOCK}|noon|midi) ?(?P<zone>{zones.pattern()})?"
    rf"(?: ?[-–\u2014] ?| {_TO} )(?P<end>{_ANY_CLOCK}|[a-z]+)"
)


class Window(NamedTuple):
    """A cell that says which end of a window it gives, or gives both, or neither."""

    opens: str | None = None
    closes: str | None = None


def moment(cell: Cell, context: Context) -> str:
    """ISO 8601. Without an offset, it is in the day's zone."""
    if isinstance(cell, str) and _WITH_OFFSET.fullmatch(folded(cell)):
        return plain(cell).upper()
    time, zone = _without_zone(cell, context)
    if (past_midnight := _time_of_day(time)) is None:
        wall = _dated_time(time, context)
    else:
        # With no date the day is refused in any case. Its other faults are still worth finding.
        wall = dt.datetime.combine(context.date or dt.date(2000, 1, 1), dt.time()) + past_midnight
    # A spreadsheet's 14:30 can be 14:29:59.999.
    wall += dt.timedelta(seconds=1)
    if zone:
        wall = _placed(cell, wall, zone, context, is_dated=past_midnight is None)
    return wall.isoformat(timespec="minutes")


def deadline(cell: Cell, context: Context) -> str:
    when = moment("24:00" if key(cell) in vocabulary.keys("words", "midnight") else cell, context)
    if when.startswith(f"{context.date}T00:00") and not when.endswith(("Z", "+00:00")):
        raise ValueError(f"{shown(cell)} is the very start of the day. For its end, write 24:00")
    return when


def opening(cell: Cell, context: Context) -> str | Window:
    return _window(cell, context) or moment(cell, context)


def closing(cell: Cell, context: Context) -> str | Window:
    return _window(cell, context) or deadline(cell, context)


def may_mean_afternoon(cell: Cell) -> bool:
    """1:30 and 130 may be 13:30 with the PM left out. 01:30 and 1:30 AM may not."""
    return bool(re.search(r"(?<![\d:h])[1-6][:h]?\d\d(?![\d:]| ?[ap])", folded(cell)))


def _window(cell: Cell, context: Context) -> Window | None:
    if key(cell) in vocabulary.keys("words", "no_bound"):
        return Window()
    time, zone = _without_zone(cell, context)
    if not isinstance(time, str):
        return None
    context = context.in_zone(zone)
    if ends := _RANGE.fullmatch(folded(time)):
        if ends["zone"]:
            context = context.in_zone(zones.named(ends["zone"]))
        opens = moment(_with_half_of_day(ends[1], ends["end"]), context)
        return Window(opens, deadline(ends["end"], context))
    if bound := re.fullmatch(rf"(?:({_FROM}|>=?)|{_BY}|<=?) ?(.+)", folded(time)):
        if bound[1]:
            return Window(opens=moment(bound[2], context))
        return Window(closes=deadline(bound[2], context))
    return None


def _with_half_of_day(start: str, end: str) -> str:
    """In 2-4pm the pm holds for both ends, and in 11-1pm it does not."""
    first, last = (re.fullmatch(_CLOCK, text) for text in (start, end))
    if not first or not last or first["suffix"] or not last["suffix"]:
        return start
    if last["suffix"][0] == "h":
        return f"{start}h"
    if not 1 <= int(first["hours"]) <= 12:
        return start
    afternoon = _on_the_clock(start, first) % _HALF_DAY + _HALF_DAY
    return start + ("pm" if afternoon <= _on_the_clock(end, last) else "am")


def _without_zone(cell: Cell, context: Context) -> tuple[Cell, Zone | None]:
    if isinstance(cell, str):
        typed = re.fullmatch(rf"(\D*+\d.*?) ?\(?({zones.pattern()})(?: time)?\)?", folded(cell))
        if typed:
            return typed[1], zones.named(typed[2])
    return cell, context.zone


def _placed(
    cell: Cell, wall: dt.datetime, zone: Zone, context: Context, is_dated: bool
) -> dt.datetime:
    if zone.name == LOCAL:
        if (place := context.area.find(context.airport)) is None:
            # The airport is refused by itself.
            return wall
        zone = Zone(timezone_at(place))
        if zone.name != context.timezone and zones.has_just_changed(zone.name, wall.date()):
            raise ValueError(
                f"{shown(cell)} is local to {place}, whose time is in doubt: {zone.name} has "
                "changed its rules within a year. Name the zone instead, such as CST, EST or UTC"
            )
    try:
        when = zone.place(wall)
    except ValueError as error:
        raise ValueError(f"{shown(cell)} {error}") from None
    if zone.name == UTC and not is_dated and context.date and context.timezone:
        # In the Americas, 0200Z is the evening of the day being planned and not of the day before.
        start = dt.datetime.combine(context.date, dt.time(), zone_rules(context.timezone))
        when += DAY * ((when < start) - (wall.date() == context.date and when > start + DAY))
    return when


def _time_of_day(cell: Cell) -> dt.timedelta | None:
    """How long after midnight, if the cell names no date."""
    if isinstance(cell, dt.time):
        return dt.datetime.combine(dt.date.min, cell.replace(tzinfo=None)) - dt.datetime.min
    if isinstance(cell, dt.timedelta):
        return cell
    text = "12:00" if key(cell) in vocabulary.keys("words", "noon") else folded(cell)
    if re.fullmatch(r"0[.,]\d{3,}|0", text) or (isinstance(cell, float) and 0 < cell < 1):
        return dt.timedelta(minutes=round(float(text.replace(",", ".")) * 24 * 60))
    if re.fullmatch(r"\d{1,2}([.,]\d+)?", text):
        raise ValueError(f"{shown(cell)} is ambiguous as a time. Write it as 07:30 or 0730")
    clock = re.fullmatch(_CLOCK, text.removesuffix(".0"))
    return _on_the_clock(cell, clock) if clock else None


def _on_the_clock(cell: Cell, clock: re.Match[str]) -> dt.timedelta:
    hours, past = int(clock["hours"]), int(clock["minutes"] or clock["packed"] or 0)
    half = (clock["suffix"] or "h")[0]
    if past > 59 or (hours, past) > (24, 0) or (half != "h" and not 1 <= hours <= 12):
        raise ValueError(f"{shown(cell)} is not a time on the clock")
    if half != "h":
        hours = hours % 12 + 12 * (half == "p")
    return dt.timedelta(days=bool(clock["next_day"]), hours=hours, minutes=past)


def _dated_time(cell: Cell, context: Context) -> dt.datetime:
    if isinstance(cell, dt.datetime) and 1900 < cell.year < dt.MAXYEAR:
        return cell
    if serial := dates.serial(cell):
        return serial
    if dates.readings(cell, None) and not re.search(r":\d\d$", plain(cell)):
        raise ValueError(f"{shown(cell)} is a date with no time. Add one, such as 14:30")
    parts = re.fullmatch(rf"(?P<date>.+?)(?:,? (?:at |a )?|(?<=\d)t){_CLOCK}", folded(cell))
    if parts and (found := set(dates.readings(parts["date"], context.date).values())):
        day = dates.settled(parts["date"], found, context.date)
        return dt.datetime.combine(day, dt.time()) + _on_the_clock(cell, parts)
    raise ValueError(
        f"{shown(cell)} is not a time. Write 14:30, or {context.date or '2027-01-12'} 14:30"
    )
