"""What a route costs, frozen legs and all."""

from collections.abc import Sequence

from engine.legs.route_cost import PaidLeg, RouteCost, route_cost
from engine.legs.travel import Travel
from engine.state.facts import DayState
from engine.state.flown.legs import Sector


def cost_of_legs(
    state: DayState, travel: Travel, aircraft: str, legs: Sequence[Sector]
) -> RouteCost:
    """A diversion is free, and so is the stay after it."""
    flights = (
        PaidLeg(
            leg.origin,
            leg.destination,
            leg.landing - leg.takeoff,
            [state.requests[patient] for patient in leg.patients],
            leg.takeoff - before.landing if before and before.kind == "flight" else 0,
        )
        for before, leg in zip((None, *legs), legs, strict=False)
        if leg.kind == "flight"
    )
    return route_cost(travel, state.fleet[aircraft], flights)
