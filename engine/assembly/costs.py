"""What the whole day costs, flown legs included."""

from collections.abc import Iterable

from engine.legs.route_cost import RouteCost
from engine.legs.tariff import dropoff_cost, retime_cost
from engine.legs.travel import Travel
from engine.model.plan import Cost
from engine.state.facts import DayState
from engine.state.flown.handovers import Ride
from engine.state.flown.history import History
from engine.state.flown.legs import Routes
from engine.state.flown.spending import cost_of_legs
from engine.state.promises import promised_pickup


def cost_of(state: DayState, travel: Travel, routes: Routes) -> Cost:
    costs = [cost_of_legs(state, travel, aircraft, legs) for aircraft, legs in routes.items()]
    parts = {part: float(sum(getattr(cost, part) for cost in costs)) for part in RouteCost._fields}
    return Cost(**parts, total=sum(parts.values()))


def service_penalties(history: History, deliveries: Iterable[Ride]) -> float:
    """Delay, lateness and changes of time or aircraft, over the rides that deliver a patient."""
    day, total = history.state.day, 0.0
    for ride in deliveries:
        request = ride.request
        total += dropoff_cost(day, request, ride.legs[-1].landing)
        total += retime_cost(day, promised_pickup(history.state, request), ride.legs[0].takeoff)
        given = history.standing.aircraft_given(request.id, ride.after)
        total += day.rules.change_cost * (given not in (None, ride.aircraft))
    return total
