"""The standing plan, indexed for the questions that a repair asks of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.model.plan import Handover, Plan
from engine.state.flown.legs import Routes, Sector


@dataclass(frozen=True)
class StandingPlan:
    """The default is the empty plan, against which a day is seeded."""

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
    def of(cls, plan: Plan | None) -> "StandingPlan":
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
