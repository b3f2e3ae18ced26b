"""Legs in the form that the engine computes with, and the standing plan in that form."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from engine.model.calendar import Calendar, minute
from engine.model.day import Request, Rules
from engine.model.plan import Handover, Leg, Plan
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

    @classmethod
    def of(cls, leg: Leg) -> "Sector":
        times = minute(leg.takeoff), minute(leg.landing)
        flags = leg.frozen, leg.departed, leg.arrived, leg.forced
        return cls(leg.from_, leg.to, *times, frozenset(leg.patients), leg.id, leg.kind, *flags)

    @property
    def reported(self) -> bool:
        return self.departed or self.arrived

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
        )


Routes = Mapping[str, Sequence[Sector]]
"""Legs in order, by aircraft id."""


@dataclass(frozen=True)
class Standing:
    """The standing plan, indexed. The default is the empty one that a day is seeded against."""

    seq: int = 0
    routes: Routes = field(default_factory=dict)
    legs: Mapping[str, Sector] = field(default_factory=dict)
    """By leg id."""
    handovers: Mapping[tuple[str, str], Handover] = field(default_factory=dict)
    """By request id and leg id."""
    dropoffs: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    """The aircraft and the time, for each request that it serves."""
    broken_locks: frozenset[str | None] = frozenset()

    @classmethod
    def of(cls, plan: Plan | None) -> "Standing":
        if plan is None:
            return cls()
        routes = {route.aircraft: [Sector.of(leg) for leg in route.legs] for route in plan.routes}
        flights = sorted(
            ((leg, aircraft) for aircraft, legs in routes.items() for leg in legs),
            key=lambda flight: flight[0].takeoff,
        )
        unserved = {entry.request for entry in plan.unserved}
        return cls(
            plan.seq,
            routes,
            {leg.id: leg for leg, _ in flights},
            {(handover.request, handover.leg): handover for handover in plan.handovers},
            {p: (name, leg.landing) for leg, name in flights for p in leg.patients - unserved},
            frozenset(alert.aircraft for alert in plan.alerts if alert.kind == "lock_broken"),
        )

    def remaining(self, aircraft: str, flown: Sequence[Sector]) -> list[Sector]:
        """The aircraft's flights that have not been flown."""
        route, done = self.routes.get(aircraft, ()), {leg.id for leg in flown}
        return [leg for leg in route if leg.kind == "flight" and leg.id not in done]

    def aircraft_given(self, request: str, handover: Handover | None) -> str | None:
        """The only aircraft that can serve the request without `change_cost`, if there is one."""
        if request not in self.dropoffs:
            return None
        if handover and (request, handover.leg) not in self.handovers:
            return None
        return self.dropoffs[request][0]


def shape(hop: Hop) -> tuple[str, str, frozenset[str]]:
    """What makes a leg the same leg, whenever it flies."""
    return hop.origin, hop.destination, hop.patients


def ground_min(rules: Rules, getting_off: Iterable[Request]) -> int:
    infectious = any(request.infectious for request in getting_off)
    return rules.turnaround_min + infectious * rules.disinfection_min
