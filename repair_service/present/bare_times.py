"""Giving `HH:MM` a date, where no day has been named to take it from."""

import datetime as dt
import re
from typing import Any

from engine import InputError
from engine.model.calendar import Calendar, minute

_BARE_TIME = re.compile(r"\s*\d{1,2}:\d{2}(:\d{2})?\s*", re.ASCII)
_REPORTS = ("at", "takeoff", "landing")
_STARTS = ("from", "pickup_after", "start", "latest_start", "dropoff_after")
_ENDS = ("until", "pickup_before", "dropoff_before")
_JUST_PAST_MIN, _HALF_A_DAY_MIN = 120, 720


def is_bare(value: object) -> bool:
    return isinstance(value, str) and bool(_BARE_TIME.fullmatch(value))


def dated(
    document: dict[str, Any], now: dt.datetime, timezone: str, place: str = ""
) -> dict[str, Any]:
    """The document with each bare time written in full, so that every day reads it alike."""

    def written(field: str, value: object) -> object:
        if isinstance(value, dict):
            return dated(value, now, timezone, f"{place}{field}.")
        if field not in (*_REPORTS, *_STARTS, *_ENDS) or not is_bare(value):
            return value
        try:
            return _occurrence(field, str(value), now, timezone).isoformat()
        except ValueError as error:
            raise InputError.at(f"{place}{field}", str(error)) from None

    return {field: written(field, value) for field, value in document.items()}


def _occurrence(field: str, text: str, now: dt.datetime, timezone: str) -> dt.datetime:
    """A report means the nearest, and an end the next. A start may be from earlier today."""
    back_min = _HALF_A_DAY_MIN if field in _REPORTS else _JUST_PAST_MIN
    if field in _STARTS:
        since_midnight = minute(now) - Calendar(now.date(), timezone).midnight
        back_min = max(back_min, min(since_midnight, _HALF_A_DAY_MIN))
    # The date is chosen by the wall clock, which can be read even in an hour that is skipped.
    earliest = Calendar(now.date(), timezone).moment(minute(now) - back_min)
    time_of_day = Calendar(now.date(), "UTC").read(text).time()
    date = earliest.date() + dt.timedelta(days=time_of_day < earliest.time())
    return Calendar(date, timezone).read(f"{time_of_day:%H:%M}")
