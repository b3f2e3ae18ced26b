"""Freezing: the legs that each aircraft has flown, or is flying.

Say the standing plan has A-B at 08:00-08:40, B-C at 09:10-09:50 and C-A at 10:20, and it is 09:15.

- With no report, A-B and B-C are assumed to have left on time. Both are frozen, and C-A is open.
- A report says that A-B landed at 09:05. The aircraft cannot have turned round by 09:10, so B-C is
  no longer assumed. It is planned again, and leaves at 09:35.
- Had the report said that B-C left at 09:12, B-C would be frozen at 09:12-09:52. So would A-B,
  which nobody reported, because the aircraft had to get to B.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.model.events import (
    AircraftAvailable,
    AircraftDiverted,
    EventRetracted,
    PatientSetDown,
    PreviousDayChanged,
    RequestCarriedOver,
)
from engine.model.log import LoggedEvent
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector
from engine.state.flown.reconciling import Reconciler
from engine.state.flown.shifts import Parked, parked_for
from engine.state.flown.standing import StandingPlan


def flown_legs(state: DayState, standing: StandingPlan, as_of: int) -> Routes:
    """For each aircraft, an unbroken chain of frozen legs from where its shift started."""
    revised, reported = set[str | None](), set[str | None]()
    for logged in state.news(standing.seq):
        revised.update(_revises(state, logged))
        if not isinstance(logged.event, AircraftDiverted | AircraftAvailable):
            reported.update(_revises(state, logged))

    flown: dict[str, list[Sector]] = {}
    for shift in state.shifts:
        name, earlier = shift.id, {other.id for other in state.earlier_shifts[shift.id]}
        # A shift starts where and when the one before it ended, so it shares that one's news.
        for news in (revised, reported):
            news.update([name] if news & earlier else [])
        start = parked_for(state, shift, flown)
        if name not in revised:
            route = standing.routes.get(name, ())
            flown[name] = Reconciler(state, standing, name, start, route, as_of).carried_on()
        elif name in reported:
            flown[name] = _reconciled(state, standing, name, start, as_of)
        else:
            legs = _reconciled(state, standing, name, start, as_of)
            flown[name] = [_loaded_as_published(leg, standing) for leg in legs]
    return {name: flown[name] for name in state.fleet}


def _loaded_as_published(leg: Sector, standing: StandingPlan) -> Sector:
    """A diversion says nothing new of who was on an earlier flight."""
    return replace(leg, patients=standing.legs.get(leg.id, leg).patients)


def _revises(state: DayState, logged: LoggedEvent) -> Iterable[str | None]:
    """The aircraft whose past the event may have changed."""
    match logged.event:
        case EventRetracted() | PreviousDayChanged():
            return state.fleet
        case AircraftDiverted() | AircraftAvailable():
            return [logged.event.aircraft]
        case PatientSetDown() | RequestCarriedOver():
            return []
    return [logged.stamp.aircraft]


def _reconciled(
    state: DayState, standing: StandingPlan, aircraft: str, start: Parked, as_of: int
) -> list[Sector]:
    route = _believed_route(state, standing, aircraft)
    if restored := _restored_legs(state, standing, aircraft):
        flown = Reconciler(
            state, standing, aircraft, start, _merged(route, restored), as_of
        ).flown()
        # Other facts may still rule out what the retracted event displaced.
        if {leg.id for leg in restored if leg.frozen} <= {leg.id for leg in flown}:
            return flown
    return Reconciler(state, standing, aircraft, start, route, as_of).flown()


def _believed_route(state: DayState, standing: StandingPlan, aircraft: str) -> list[Sector]:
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


def _restored_legs(state: DayState, standing: StandingPlan, aircraft: str) -> list[Sector]:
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
