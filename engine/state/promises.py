"""Pickups that a hospital has been told of."""

from engine.legs.limits import latest_dropoff, latest_pickup
from engine.model.calendar import minute
from engine.model.day import Request
from engine.state.facts import DayState


def promised_pickup(state: DayState, request: Request) -> int | None:
    """The takeoff that was told, for a routine patient.

    It lapses if the request has since changed so that the told flight would not do.
    """
    told = state.last_told("request", request.id) if state.told and request.routine else None
    routes = told.routes if told and request.id not in told.unserved else ()
    legs = [leg for route in routes for leg in route.legs if request.id in leg.patients]
    if not legs:
        return None
    first = min(legs, key=lambda leg: leg.takeoff)
    pickup, dropoff = minute(first.takeoff), max(minute(leg.landing) for leg in legs)
    would_do = (
        first.from_ == request.origin
        and pickup <= (latest_pickup(request) or pickup)
        and dropoff <= (latest_dropoff(state.day, request) or dropoff)
    )
    return pickup if would_do else None
