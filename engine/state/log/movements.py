"""The part of the fold that records what aircraft have done and cannot do."""

from dataclasses import replace

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.log import LoggedEvent
from engine.state.facts import DayState, Delay, Diversion, Report
from engine.state.ids import leg_id
from engine.state.log import outages


def diversion_to_move(state: DayState, aircraft: str, at: int, until: int) -> str | None:
    """The leg id of a diversion that is under way at `at`, or that ended at a past `until`."""
    for leg, diversion in reversed(list(state.diversions.items())):
        if diversion.aircraft == aircraft:
            return leg if at <= diversion.until or diversion.since <= until < at else None
    return None


def diverted(state: DayState, event: e.AircraftDiverted, logged: LoggedEvent) -> DayState:
    if event.aircraft not in state.fleet:
        return state
    until, airport = minute(event.until), event.airport or state.fleet[event.aircraft].base
    if leg := diversion_to_move(state, event.aircraft, minute(logged.at), until):
        return _with_diversion(state, replace(state.diversions[leg], until=until, airport=airport))
    since = minute(logged.as_of)
    return _with_diversion(state, Diversion(logged.seq, event.aircraft, since, until, airport))


def delayed(state: DayState, event: e.AircraftDelayed, logged: LoggedEvent) -> DayState:
    delay = Delay(since=minute(logged.as_of), until=minute(event.until))
    never_left = {**state.never_left, event.leg: logged.seq} if event.leg else state.never_left
    return replace(state, delays={**state.delays, event.aircraft: delay}, never_left=never_left)


def denied_in_hindsight(state: DayState, logged: LoggedEvent) -> DayState:
    """A delay that has been overtaken still shows that its leg had not left by then."""
    leg = logged.stamp.leg
    if isinstance(logged.event, e.AircraftDelayed) and leg and leg.takeoff <= logged.at:
        return replace(state, never_left={**state.never_left, leg.id: logged.seq})
    return state


def available(state: DayState, event: e.AircraftAvailable, logged: LoggedEvent) -> DayState:
    at, since = minute(logged.at), minute(logged.as_of)
    outage = next(
        (o for o in state.outages if (o.aircraft, o.until) == (event.aircraft, None)), None
    )
    state = outages.back_in_service(state, event, logged)
    if outage:
        since = outage.since
    elif leg := diversion_to_move(state, event.aircraft, at, at):
        diversion = state.diversions[leg]
        airport = event.airport or diversion.airport
        return _with_diversion(state, replace(diversion, until=at, airport=airport))
    if event.airport and event.airport != logged.stamp.position:
        # A free leg keeps the route one unbroken chain.
        return _with_diversion(
            state, Diversion(logged.seq, event.aircraft, since, at, event.airport)
        )
    return state


def reported(
    state: DayState,
    event: e.LegDeparted | e.LegArrived | e.LegEstimated | e.FlightRecorded,
    logged: LoggedEvent,
) -> DayState:
    aircraft, planned, at = logged.stamp.aircraft, logged.stamp.leg, minute(logged.at)
    assert aircraft and planned
    if planned.kind == "diversion":
        return _diversion_reported(state, planned.id, event, at)
    report = replace(state.reports.get(planned.id, Report(0, aircraft, planned)), seq=logged.seq)
    # Admission refuses a landing before its takeoff, but a retraction can bring two such reports
    # together. The newer one stands.
    match event:
        case e.LegDeparted():
            patients = None if event.patients is None else frozenset(event.patients)
            landing = report.landing if (report.landing or 0) >= at else None
            estimate = report.estimate if (report.estimate or 0) > at else None
            report = replace(
                report, takeoff=at, landing=landing, patients=patients, estimate=estimate
            )
        case e.LegArrived():
            takeoff = report.takeoff if (report.takeoff or 0) <= at else None
            report = replace(report, takeoff=takeoff, landing=at, destination=event.airport)
        case e.LegEstimated():
            report = replace(report, estimate=minute(event.landing))
        case e.FlightRecorded():
            times = minute(event.takeoff), minute(event.landing)
            flown = *times, event.from_, event.to, frozenset(event.patients)
            report = Report(logged.seq, aircraft, planned, *flown)
    return replace(state, reports={**state.reports, planned.id: report})


def _diversion_reported(state: DayState, leg: str, event: e.Event, at: int) -> DayState:
    diversion = state.diversions.get(leg)
    if diversion is None:
        return state
    if isinstance(event, e.LegArrived):
        airport = event.airport or diversion.airport
        return _with_diversion(state, replace(diversion, until=at, airport=airport))
    return _with_diversion(state, replace(diversion, since=min(at, diversion.until)))


def _with_diversion(state: DayState, diversion: Diversion) -> DayState:
    leg = leg_id(state.day.date, diversion.aircraft, "diversion", diversion.seq)
    return replace(state, diversions={**state.diversions, leg: diversion})
