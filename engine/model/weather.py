"""The wind, and the times at which airports are closed or may be."""

from typing import Annotated, Literal

from pydantic import Field

from engine.model.fields import (
    AirportCode,
    Degrees,
    Document,
    Feet,
    Latitude,
    Longitude,
    Moment,
    Name,
    Numeric,
)

MAX_WIND_SAMPLES = 5000

Source = Literal["metar", "taf"]
SomeAircraft = Annotated[tuple[Name, ...], Field(min_length=1, max_length=1000)]
Probability = Annotated[float, Field(ge=0, le=1), Numeric]


class Wind(Document):
    from_deg: Degrees
    """Degrees true."""
    speed_kt: Annotated[float, Field(ge=0, le=1000), Numeric]


CALM = Wind(from_deg=0, speed_kt=0)


class WindSample(Wind):
    lat: Latitude
    lon: Longitude
    altitude_ft: Feet | None = None
    """Left out: it holds at every altitude there."""


Winds = Annotated[tuple[WindSample, ...], Field(max_length=MAX_WIND_SAMPLES)]


class Closure(Document):
    """No takeoff or landing in `from <= t < until`."""

    airport: AirportCode
    from_: Moment = Field(alias="from")
    until: Moment
    aircraft: SomeAircraft | None = None
    """Those to which it applies. Left out: all."""
    source: Source | None = None
    """The kind of weather report that it follows from. Left out: a person entered it."""

    def applies_to(self, aircraft: str) -> bool:
        return self.aircraft is None or aircraft in self.aircraft


class Risk(Closure):
    """A closure that may happen. It binds no plan, and raises an alert on each leg in it."""

    probability: Probability
