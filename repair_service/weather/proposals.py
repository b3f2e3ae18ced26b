"""A change, with what it would mean for the flights and patients of a plan."""

import datetime as dt
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal, NamedTuple

from engine import Day, Plan
from engine.model.events import WeatherDelay
from engine.model.plan import Leg, Route
from repair_service.weather.answers import ForbiddenMovement, WeatherProposal
from repair_service.weather.changes import Change

_SOON = dt.timedelta(hours=2)


class _Hit(NamedTuple):
    movement: ForbiddenMovement
    takeoff: dt.datetime
    patients: tuple[str, ...]


def proposed(change: Change, day: Day, plan: Plan | None, now: int) -> WeatherProposal:
    moment = day.calendar.moment(now)
    closures = [event for event in change.events if isinstance(event, WeatherDelay)]
    routes = plan.routes if plan and change.closes else ()
    found = (hit for route in routes for hit in _hits(route, closures, moment))
    hits = sorted(found, key=lambda hit: hit.movement.at)
    due = min((hit.takeoff for hit in hits), default=None)
    return WeatherProposal(
        id=change.id,
        date=day.date,
        kind=change.kind,
        airport=change.airport,
        summary=change.summary,
        raw=change.raw,
        issued=day.calendar.moment(change.issued),
        events=change.events,
        closes=change.closes,
        lifts=change.lifts,
        legs=tuple(hit.movement for hit in hits),
        patients=tuple(dict.fromkeys(patient for hit in hits for patient in hit.patients)),
        due=due,
        urgent=due is not None and due <= moment + _SOON,
    )


def pressing_first(proposal: WeatherProposal) -> tuple[object, ...]:
    due = proposal.due.timestamp() if proposal.due else float("inf")
    return not proposal.urgent, due, not proposal.closes, proposal.id


def _hits(route: Route, closures: Sequence[WeatherDelay], now: dt.datetime) -> Iterator[_Hit]:
    flights = [leg for leg in route.legs if leg.kind == "flight"]
    own = [each for each in closures if route.aircraft in (each.aircraft or [route.aircraft])]
    for leg, following in zip_longest(flights, flights[1:]):
        for movement, airport, at in _still_to_come(leg, now):
            if any(airport in c.airports and (c.from_ or now) <= at < c.until for c in own):
                forbidden = ForbiddenMovement(
                    leg=leg.id,
                    aircraft=route.aircraft,
                    movement=movement,
                    at=at,
                    airborne=leg.departed or leg.takeoff < now,
                    patients=leg.patients,
                )
                patients = leg.patients or (following.patients if following else ())
                yield _Hit(forbidden, leg.takeoff, patients)


def _still_to_come(
    leg: Leg, now: dt.datetime
) -> Iterator[tuple[Literal["takeoff", "landing"], str, dt.datetime]]:
    if not leg.departed and leg.takeoff >= now:
        yield "takeoff", leg.from_, leg.takeoff
    if not leg.arrived and (leg.landing >= now or leg.departed):
        yield "landing", leg.to, max(leg.landing, now)
