"""Legs in the form that the engine computes with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.model.calendar import Calendar, minute
from engine.model.plan import Leg
from engine.work import Hop


@dataclass(frozen=True)
class Sector(Hop):
    """A `Leg`, with its times in minutes."""

    id: str
    kind: Literal["flight", "diversion"] = "flight"
    frozen: bool = False
    departed: bool = False
    arrived: bool = False
    forced: bool = False
    estimated: bool = False

    @classmethod
    def of(cls, leg: Leg) -> "Sector":
        times = minute(leg.takeoff), minute(leg.landing)
        flags = leg.frozen, leg.departed, leg.arrived, leg.forced, leg.estimated
        return cls(leg.from_, leg.to, *times, frozenset(leg.patients), leg.id, leg.kind, *flags)

    @property
    def reported(self) -> bool:
        return self.departed or self.arrived or self.estimated

    @property
    def hop(self) -> Hop:
        return Hop(self.origin, self.destination, self.takeoff, self.landing, self.patients)

    def leg(self, calendar: Calendar) -> Leg:
        return Leg(
            id=self.id,
            kind=self.kind,
            from_=self.origin,
            to=self.destination,
            takeoff=calendar.moment(self.takeoff),
            landing=calendar.moment(self.landing),
            patients=tuple(sorted(self.patients)),
            frozen=self.frozen,
            departed=self.departed,
            arrived=self.arrived,
            forced=self.forced,
            estimated=self.estimated,
        )


Routes = Mapping[str, Sequence[Sector]]
"""Legs in order, by aircraft id."""
