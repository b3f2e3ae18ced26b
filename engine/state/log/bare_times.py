"""Bare times that lie long before their event, such as `01:00` sent at 23:00.

`HH:MM` is always on the day's date, and the sender most likely meant the next. An end or a deadline
is refused, since it would lift the very limit that it was sent to set. A start may be true, so it
is accepted and raises an alert.
"""

import datetime as dt
from collections.abc import Iterator

from pydantic import BaseModel

from engine.model.calendar import BareTime, minute
from engine.model.errors import Problem
from engine.model.events import Event

_MOST_BEFORE_MIN = 12 * 60
_ENDS = ("until", "pickup_before", "dropoff_before")
_STARTS = ("pickup_after", "dropoff_after", "start", "latest_start")


def misdated_ends(event: Event, at: dt.datetime) -> Iterator[Problem]:
    found = list(_long_before(event, at))
    # With only its `until` put right, a closure would begin a day early.
    refused = (*_ENDS, "from") if any(field == "until" for _, field, _ in found) else _ENDS
    for place, field, time in found:
        if field in refused:
            yield Problem(
                field=f"{place}{field}",
                message=f"{time:%H:%M} is on {time:%Y-%m-%d}, more than 12 hours before the event "
                f"at {at:%H:%M}. For the next day, write {likely_meant(time, at):%Y-%m-%dT%H:%M}. "
                "If the earlier time is right, write it with its date",
            )


def doubtful_starts(event: Event, at: dt.datetime) -> tuple[str, ...]:
    """The names of the fields."""
    return tuple(field for _, field, _ in _long_before(event, at) if field in _STARTS)


def likely_meant(time: dt.datetime, at: dt.datetime) -> dt.datetime:
    """The same time of day, with no zone, on the first later date that is not long before `at`."""
    days = -((minute(time) + _MOST_BEFORE_MIN - minute(at)) // (24 * 60))
    return dt.datetime.combine(time.date() + dt.timedelta(days=days), time.time())


def _long_before(
    document: BaseModel, at: dt.datetime, place: str = ""
) -> Iterator[tuple[str, str, dt.datetime]]:
    """The path to the object that holds each such time, its field, and the time."""
    for name, value in document:
        field = type(document).model_fields[name].alias or name
        if isinstance(value, BaseModel):
            yield from _long_before(value, at, f"{place}{field}.")
        elif isinstance(value, BareTime) and minute(at) - minute(value) > _MOST_BEFORE_MIN:
            yield place, field, value
