"""What was flown, whether it comes from a sheet or from an archive."""

import datetime as dt
from dataclasses import dataclass, field

from engine.model.airports import Airport


@dataclass(frozen=True)
class Flight:
    place: str
    """Where a person finds it, such as `row 14`."""
    date: dt.date
    aircraft: str
    origin: Airport
    destination: Airport
    minutes: float
    model: str = ""
    """An aircraft with few flights is taken to be like the others of its model."""
    wind: complex = 0
    """As the day stated it at the leg's midpoint, in the form of `WindField`."""
    cost: float | None = None
    advanced: bool = False
    """It carried a patient for whom the advanced rate is due."""

    def __str__(self) -> str:
        return f"{self.date}, {self.aircraft}, {self.origin.code} to {self.destination.code}"


@dataclass(frozen=True)
class Stay:
    """Time on the ground between two legs, with nothing known to have kept the aircraft."""

    airport: Airport
    minutes: float


@dataclass(frozen=True)
class Doubt:
    """A flight whose time, or whose invoice, is far from what the others lead one to expect."""

    flight: Flight
    given: float
    expected: float


@dataclass
class Records:
    flights: list[Flight] = field(default_factory=list)
    stays: list[Stay] = field(default_factory=list)
    unused: list[tuple[str, str]] = field(default_factory=list)
    """The place of each record that cannot be used, and why."""
