"""Freezing: the legs that each aircraft has flown, or is flying."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.model.events import AircraftAvailable, AircraftDiverted, EventRetracted, PatientSetDown
from engine.model.log import LoggedEvent
from engine.state.facts import DayState
from engine.state.legs import Routes, Sector, Standing
from engine.state.walk import Walk


def flown_legs(state: DayState, standing: Standing, as_of: int) -> Routes:
    """For each aircraft, an unbroken chain of frozen legs from its base."""
    revised, reported = set[str | None](), set[str | None]()
    for logged in state.news(standing.seq):
        revised.update(_revises(state, logged))
        if not isinstance(logged.event, AircraftDiverted | AircraftAvailable):
            reported.update(_revises(state, logged))

    def flown(name: str) -> list[Sector]:
        if name not in revised:
            return Walk(state, standing, name, standing.routes.get(name, ()), as_of).carried_on()
        legs = _reconciled(state, standing, name, as_of)
        return legs if name in reported else [_loaded_as_published(leg, standing) for leg in legs]

    return {name: flown(name) for name in state.fleet}


def _loaded_as_published(leg: Sector, standing: Standing) -> Sector:
    """A diversion says nothing new of who was on an earlier flight."""
    return replace(leg, patients=standing.legs.get(leg.id, leg).patients)


def _revises(state: DayState, logged: LoggedEvent) -> Iterable[str | None]:
    """The aircraft whose past the event may have changed."""
    match logged.event:
        case EventRetracted():
            return state.fleet
        case AircraftDiverted() | AircraftAvailable():
            return [logged.event.aircraft]
        case PatientSetDown():
            return []
    return [logged.stamp.aircraft]


def _reconciled(state: DayState, standing: Standing, aircraft: str, as_of: int) -> list[Sector]:
    route = _believed_route(state, standing, aircraft)
    if restored := _restored_legs(state, standing, aircraft):
        flown = Walk(state, standing, aircraft, _merged(route, restored), as_of).flown()
        # Other facts may still rule out what the retracted event displaced.
        if {leg.id for leg in restored if leg.frozen} <= {leg.id for leg in flown}:
            return flown
    return Walk(state, standing, aircraft, route, as_of).flown()


def _believed_route(state: DayState, standing: Standing, aircraft: str) -> list[Sector]:
    """The standing route, less whatever has since been denied or retracted."""
    route, denied = [], False
    for leg in standing.routes.get(aircraft, ()):
        denied = denied or state.never_left.get(leg.id, 0) > standing.seq
        if leg.id in state.reports or leg.id in state.diversions:
            route.append(leg)
        elif leg.kind == "flight" and not denied:
            route += _as_before_its_reports(state, leg) if leg.reported else [leg]
    return route


def _as_before_its_reports(state: DayState, reported: Sector) -> list[Sector]:
    """Nothing, for a leg that only its reports brought into the plan."""
    routes = (route for retraction in state.retractions.values() for route in retraction.displaced)
    return [Sector.of(leg) for route in routes for leg in route.legs if leg.id == reported.id][-1:]


def _restored_legs(state: DayState, standing: Standing, aircraft: str) -> list[Sector]:
    news = [
        retraction for retraction in state.retractions.values() if retraction.seq > standing.seq
    ]
    restored = {
        leg.id: Sector.of(leg)
        for retraction in sorted(news, key=lambda retraction: -retraction.retracted_seq)
        for route in retraction.displaced
        if route.aircraft == aircraft
        for leg in route.legs
        if leg.id not in state.reports
        and state.never_left.get(leg.id, 0) <= retraction.retracted_seq
    }
    return list(restored.values())


def _merged(route: Sequence[Sector], restored: Sequence[Sector]) -> list[Sector]:
    legs = {leg.id: leg for leg in (*route, *restored)}
    return sorted(legs.values(), key=lambda leg: (leg.takeoff, leg not in restored))
