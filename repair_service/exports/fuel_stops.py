"""Which of a route's landings are for fuel. A plan's legs do not say."""

from collections.abc import Iterator
from itertools import pairwise

from engine import Day, Plan
from engine.legs.travel import Travel
from engine.model.plan import Leg, Route


def fuel_stops(day: Day, plan: Plan) -> set[str]:
    """The ids of the legs that land at a fuel airport, between two that are out of range."""
    travel, has_fuel = Travel(day), {airport.code for airport in day.airports if airport.fuel}
    ranges = {aircraft.id: aircraft.max_leg_nm for aircraft in day.aircraft}
    return {
        leg.id
        for route in plan.routes
        if (range_nm := ranges.get(route.aircraft))
        for leg, onward in _with_the_same_load(route)
        if leg.to in has_fuel and travel.distance_nm(leg.from_, onward.to) > range_nm
    }


def planned_fuel_stops(route: Route) -> set[str]:
    """Those that are sure without the day.

    A leg that has left may have lost its purpose since, and one that is empty may go home for a
    break.
    """
    return {
        leg.id
        for leg, _ in _with_the_same_load(route)
        if not leg.frozen
        if leg.patients or leg.to not in (route.legs[0].from_, route.legs[-1].to)
    }


def _with_the_same_load(route: Route) -> Iterator[tuple[Leg, Leg]]:
    for leg, onward in pairwise(route.legs):
        if leg.kind == onward.kind == "flight" and set(leg.patients) == set(onward.patients):
            yield leg, onward
