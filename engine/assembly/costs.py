"""What the whole day costs, flown legs included."""

from collections.abc import Iterable

from engine.flight import ready_minute
from engine.model.plan import Cost
from engine.state.facts import DayState
from engine.state.handovers import Ride
from engine.state.history import History
from engine.state.legs import Routes


def cost_of(state: DayState, routes: Routes) -> Cost:
    fuel = charter = detention = 0.0
    for name, legs in routes.items():
        aircraft = state.fleet[name]
        for before, leg in zip((None, *legs), legs, strict=False):
            if leg.kind != "flight":
                continue
            advanced = any(state.requests[p].level_of_care != "primary" for p in leg.patients)
            rate = (
                aircraft.advanced_charter_cost_per_hour
                if advanced
                else aircraft.charter_cost_per_hour
            )
            fuel += (leg.landing - leg.takeoff) * aircraft.fuel_cost_per_hour
            charter += (leg.landing - leg.takeoff) * rate
            if before and before.kind == "flight" and leg.origin != aircraft.base:
                held_min = leg.takeoff - before.landing - state.day.rules.free_ground_min
                detention += max(0, held_min) * aircraft.detention_cost_per_hour
    total = fuel + charter + detention
    return Cost(fuel=fuel / 60, charter=charter / 60, detention=detention / 60, total=total / 60)


def service_penalties(history: History, deliveries: Iterable[Ride]) -> float:
    """The cost of delay and of changes of aircraft, over the rides that end at the destination."""
    day, total = history.state.day, 0.0
    for ride in deliveries:
        request = ride.request
        delay_min = max(0, ride.legs[-1].landing - ready_minute(day, request))
        total += delay_min * day.rules.delay_cost_per_hour[request.priority] / 60
        given = history.standing.aircraft_given(request.id, ride.after)
        total += day.rules.change_cost * (given not in (None, ride.aircraft))
    return total
