"""Reports give only the day of the month, in UTC."""

import datetime as dt
from contextlib import suppress

from engine import InputError
from engine.model.calendar import minute

HOUR_MIN = 60
DAY_MIN = 24 * HOUR_MIN


def in_utc(time: int) -> dt.datetime:
    return dt.datetime.fromtimestamp(time * 60, dt.UTC)


def nearest(near: int, day: int, hour: int, minutes: int = 0) -> int:
    """That time in whichever month puts it nearest to `near`. Hour 24 ends the day."""
    around = in_utc(near)
    candidates = []
    for months in (-1, 0, 1):
        year, month = divmod(around.year * 12 + around.month - 1 + months, 12)
        with suppress(ValueError):
            midnight = minute(dt.datetime(year, month + 1, day, tzinfo=dt.UTC))
            candidates.append(midnight + hour * HOUR_MIN + minutes)
    if not candidates or minutes >= HOUR_MIN or hour * HOUR_MIN + minutes > DAY_MIN:
        raise InputError.at("", f"day {day} at {hour:02}:{minutes:02} is not a time")
    return min(candidates, key=lambda time: abs(time - near))


def read_time(near: int, digits: str) -> int:
    """From `DDHH` or `DDHHMM`."""
    return nearest(near, int(digits[:2]), int(digits[2:4]), int(digits[4:6] or 0))
