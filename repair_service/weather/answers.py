"""What the service says about the weather."""

import datetime as dt
from typing import Literal

from pydantic import Field

from engine import Event, Problem
from engine.model.fields import Moment
from engine.model.plan import Output
from repair_service.weather.changes import Kind
from repair_service.weather.reports import Category, Void


class FeedState(Output):
    state: Literal["off", "waiting", "ok", "slow", "failing"]
    message: str = ""
    checked_at: dt.datetime | None = None
    succeeded_at: dt.datetime | None = None


class WeatherReport(Output):
    raw: str
    issued: Moment
    age_min: int
    until: Moment
    state: Literal["current", "incomplete", "stale"] | Void
    """Only `current` is fully known."""


class ReportedWind(Output):
    from_deg: int | None
    """Degrees true. Null: variable."""
    speed_kt: int
    gust_kt: int | None


class AirportConditions(Output):
    airport: str
    category: Category = "unknown"
    """From the latest METAR."""
    why_unknown: str | None = None
    ceiling_ft: float | None = None
    """Null: none, or unknown."""
    visibility_sm: float | None = None
    wind: ReportedWind | None = None
    below_minima: tuple[str, ...] = ()
    """The aircraft for which the METAR is too bad, whether or not that has been accepted."""
    metar: WeatherReport | None = None
    taf: WeatherReport | None = None


class WindsInHand(Output):
    raw: str
    """The forecast's heading."""
    from_: Moment = Field(alias="from")
    until: Moment
    state: Literal["current", "stale"]


class ForbiddenMovement(Output):
    leg: str
    aircraft: str
    movement: Literal["takeoff", "landing"]
    at: Moment
    airborne: bool
    patients: tuple[str, ...]


class WeatherProposal(Output):
    """A change that reports ask for. A preview of its `events` gives its full effect."""

    id: str
    date: dt.date
    kind: Kind
    airport: str | None
    summary: str
    raw: str
    issued: Moment
    events: tuple[Event, ...]
    closes: bool
    """It closes something that is open."""
    lifts: bool
    """It ends some closure early."""
    legs: tuple[ForbiddenMovement, ...]
    """The latest plan's takeoffs and landings that it would forbid, soonest first."""
    patients: tuple[str, ...]
    """Those on the legs, and those whom an empty one is on its way to."""
    due: Moment | None
    """The soonest takeoff of those legs."""
    urgent: bool
    """One of the legs is in the air, or leaves within two hours."""


class DayWeather(Output):
    """Planning advice. The captain decides."""

    revision: int
    """As `weather` in the websocket's status."""
    now: Moment
    automatic: bool
    """Changes are applied unasked."""
    feed: FeedState
    airports: tuple[AirportConditions, ...]
    winds: WindsInHand | None
    proposals: tuple[WeatherProposal, ...]
    """The day's own, and the urgent ones of the days on either side. The most pressing first."""


class ReportsReceived(Output):
    read: int
    new: int
    problems: tuple[Problem, ...]
    """What was left out, or read only in part."""
    weather: DayWeather
