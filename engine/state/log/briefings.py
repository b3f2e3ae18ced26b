"""What people are told, taken from the plans so that the log needs none of them."""

from collections.abc import Iterable

from engine.model.errors import InputError
from engine.model.events import Told
from engine.model.log import Briefing
from engine.model.plan import Plan, Route


def whole_briefing(plan: Plan) -> Briefing:
    unserved = tuple(entry.request for entry in plan.unserved)
    return Briefing(seq=plan.seq, routes=plan.routes, unserved=unserved)


def briefing_for(told: Told, plans: Iterable[Plan]) -> Briefing:
    """`plans` holds the day's plans, newest first."""
    if told.request and told.aircraft:
        raise InputError.at("aircraft", "give a request or an aircraft, or neither for everyone")
    plan = next((plan for plan in plans if plan.version <= told.version), None)
    if plan is None or plan.version != told.version:
        raise InputError.at("version", f"this day has no plan with the version {told.version}")
    whole = whole_briefing(plan)
    if told.aircraft:
        own = (route for route in plan.routes if route.aircraft == told.aircraft)
        return Briefing(seq=plan.seq, routes=tuple(own))
    if told.request:
        rides = (_carrying(route, told.request) for route in plan.routes)
        return Briefing(
            seq=plan.seq,
            routes=tuple(route for route in rides if route.legs),
            unserved=tuple(name for name in whole.unserved if name == told.request),
        )
    return whole


def _carrying(route: Route, request: str) -> Route:
    legs = tuple(leg for leg in route.legs if request in leg.patients)
    return Route(aircraft=route.aircraft, legs=legs)
