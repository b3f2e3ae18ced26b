"""Flights whose landing nobody has reported: overdue ones, and those bound for a closed airport."""

from collections.abc import Iterator, Sequence

from engine.assembly.alternates import alternates
from engine.model.day import Aircraft
from engine.model.events import LegArrived, LegDeparted
from engine.model.plan import Alert
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector
from engine.state.remaining.situation import Situation


def airborne_alerts(situation: Situation, aircraft: Aircraft, routes: Routes) -> Iterator[Alert]:
    state, as_of = situation.history.state, situation.history.as_of
    for leg in unconfirmed_flights(state, aircraft, routes):
        if (time := overdue_at(state, leg)) and time <= as_of:
            yield _overdue(state, aircraft, leg, as_of)
        yield from _closed_destination(situation, aircraft, leg)


def unconfirmed_flights(state: DayState, aircraft: Aircraft, routes: Routes) -> Sequence[Sector]:
    """The shift's frozen flights since its airframe was last reported on the ground."""
    later = (s for s in state.later_shifts[aircraft.id] if s.airframe_id == aircraft.airframe_id)
    if any(leg.reported for shift in later for leg in routes.get(shift.id, ())):
        return []
    flights: list[Sector] = []
    for leg in (leg for leg in routes.get(aircraft.id, ()) if leg.frozen):
        if leg.reported or (leg.kind == "diversion" and _was_reported(state, leg)):
            flights = []
        if leg.kind == "flight" and not leg.arrived:
            flights.append(leg)
    return flights


def overdue_at(state: DayState, leg: Sector) -> int | None:
    """For an unconfirmed flight. One that is only assumed to have left is never overdue."""
    return leg.landing + state.day.rules.overdue_min if leg.reported else None


def _was_reported(state: DayState, diversion: Sector) -> bool:
    events = (logged.event for id, logged in state.log.items() if id not in state.retractions)
    return any(isinstance(e, LegDeparted | LegArrived) and e.leg == diversion.id for e in events)


def _overdue(state: DayState, aircraft: Aircraft, leg: Sector, as_of: int) -> Alert:
    clock = state.day.calendar.clock_time
    load = f" with {', '.join(sorted(leg.patients))}" if leg.patients else ""
    return Alert(
        kind="overdue",
        aircraft=aircraft.id,
        leg=leg.id,
        minutes=as_of - leg.landing,
        message=f"{aircraft.id} is overdue. It left {leg.origin} at {clock(leg.takeoff)}{load}, "
        f"and was due at {leg.destination} at {clock(leg.landing)}. Find it, then report its "
        "landing or a new estimate.",
    )


def _closed_destination(situation: Situation, aircraft: Aircraft, leg: Sector) -> Iterator[Alert]:
    day = situation.work.day
    closures = situation.work.timing.closures(aircraft, leg.destination)
    ends = [until for since, until in closures if since <= leg.landing < until]
    if not ends:
        return
    due, opens = map(day.calendar.clock_time, (leg.landing, max(ends)))
    message = (
        f"{aircraft.id} is in the air and due at {leg.destination} at {due}, which is closed "
        f"until {opens}. Report where it lands."
    )
    if leg.landing < situation.history.as_of:
        message = (
            f"{aircraft.id} was due at {leg.destination} at {due}, when that airport was closed. "
            "Report where it landed."
        )
    yield Alert(
        kind="closed_airport",
        aircraft=aircraft.id,
        leg=leg.id,
        minutes=max(ends) - leg.landing,
        message=message,
        alternates=alternates(situation.work, aircraft, leg.destination, leg.landing),
    )
