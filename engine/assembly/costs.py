"""What the whole day costs, flown legs included."""

from collections.abc import Iterable

from engine.legs.tariff import detention_cost, dropoff_cost, flight_cost, retime_cost
from engine.model.plan import Cost
from engine.state.facts import DayState
from engine.state.flown.handovers import Ride
from engine.state.flown.history import History
from engine.state.flown.legs import Routes
from engine.state.promises import promised_pickup


def cost_of(state: DayState, routes: Routes) -> Cost:
    fuel = charter = detention = 0.0
    for name, legs in routes.items():
        aircraft = state.fleet[name]
        for before, leg in zip((None, *legs), legs, strict=False):
            if leg.kind != "flight":
                continue
            on_board = (state.requests[patient] for patient in leg.patients)
            cost = flight_cost(aircraft, leg.landing - leg.takeoff, on_board)
            fuel, charter = fuel + cost.fuel, charter + cost.charter
            if before and before.kind == "flight":
                stay_min = leg.takeoff - before.landing
                detention += detention_cost(state.day, aircraft, leg.origin, stay_min)
    return Cost(fuel=fuel, charter=charter, detention=detention, total=fuel + charter + detention)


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
