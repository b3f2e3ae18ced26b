"""What reports ask of a day."""

import datetime as dt
from dataclasses import dataclass
from hashlib import sha256
from typing import Literal, NamedTuple

from engine import Day, Event
from engine.legs.limits import end_of_last_duty
from engine.model.airports import Airport
from engine.model.atlas import built_in_airports
from engine.model.calendar import Calendar

Kind = Literal["metar", "taf", "winds"]

_LONGEST_EXTENSION_MIN = 180


class Span(NamedTuple):
    since: int
    until: int

    def overlaps(self, since: int, until: int) -> bool:
        return self.since < until and since < self.until


@dataclass(frozen=True)
class Change:
    """The events that bring one airport's closures, or the winds, into line with the reports."""

    id: str
    """It stays the same as time passes, until the reports or what they mean for the fleet do."""
    kind: Kind
    airport: str | None
    raw: str
    issued: int
    summary: str
    events: tuple[Event, ...]
    """They have no `at`."""
    closes: bool = False
    """It closes something that is open."""
    lifts: bool = False
    """It ends some closure early."""


def span_of(day: Day) -> Span:
    """Its date, and as much of the next as a crew might fly in."""
    next_midnight = Calendar(day.date + dt.timedelta(days=1), day.timezone).midnight
    return Span(
        day.calendar.midnight, max(next_midnight, end_of_last_duty(day) + _LONGEST_EXTENSION_MIN)
    )


def midday(day: Day) -> int:
    """The time by which reports are dated."""
    return day.calendar.midnight + 12 * 60


def station_of(airport: Airport) -> str:
    built_in = built_in_airports().get(airport.code)
    return built_in.icao if built_in else airport.code.upper()


def digest(*content: object) -> str:
    return sha256(repr(content).encode()).hexdigest()[:12]
