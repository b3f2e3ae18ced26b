"""The part of the fold that takes airframes out of service, and hands them from day to day."""

from collections.abc import Iterable
from dataclasses import replace

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.day import Aircraft
from engine.model.log import LoggedEvent
from engine.model.names import normal_form
from engine.state.facts import DayState, KnownOutage, Outage


def unavailable(state: DayState, event: e.AircraftUnavailable, logged: LoggedEvent) -> DayState:
    if event.aircraft not in state.fleet:
        return state
    aircraft = state.fleet[event.aircraft]
    if event.from_ and event.until:
        known = KnownOutage(aircraft.airframe_id, minute(event.from_), minute(event.until))
        return replace(state, known_outages=(*state.known_outages, known))
    # The airframe is out whichever of its shifts was named: an earlier one may still be flying.
    shifts = state.shifts_of(aircraft.airframe_id)
    return _grounded(state, shifts, logged, reported_on=aircraft.id)


def back_in_service(state: DayState, event: e.AircraftAvailable, logged: LoggedEvent) -> DayState:
    """For every shift of the airframe. A known outage that is under way ends too."""
    if event.aircraft not in state.fleet:
        return state
    airframe, at = state.fleet[event.aircraft].airframe_id, minute(logged.at)
    known = (
        replace(outage, until=at)
        if outage.airframe == airframe and outage.since <= at < outage.until
        else outage
        for outage in state.known_outages
    )
    inherited = dict(state.inherited)
    if left := inherited.get(airframe):
        later = tuple(period for period in left.outages if logged.at < period.from_)
        inherited[airframe] = left.model_copy(update={"outages": later})
    airport = event.airport or logged.stamp.position or ""
    return replace(
        _ended(state, _open_outages(state, airframe), at),
        known_outages=tuple(known),
        inherited=inherited,
        crewed_at={**state.crewed_at, event.aircraft: airport},
    )


def shift_added(state: DayState, aircraft: Aircraft, logged: LoggedEvent) -> DayState:
    """A new shift finds its airframe as the others, or the day before, have left it."""
    if outages := _open_outages(state, aircraft.airframe_id):
        return _grounded(state, [aircraft], logged, outages[0].reported_on)
    left = state.inherited.get(aircraft.airframe_id)
    first = len(state.shifts_of(aircraft.airframe_id)) == 1
    return (
        _grounded(state, [aircraft], logged) if first and left and not left.serviceable else state
    )


def previous_day_changed(
    state: DayState, event: e.PreviousDayChanged, logged: LoggedEvent
) -> DayState:
    """Only a change in serviceability counts, so that this day's own word on it stands."""
    inherited = {normal_form(left.airframe): left for left in event.airframes}
    was_out, is_out = (
        {airframe for airframe, left in airframes.items() if not left.serviceable}
        for airframes in (state.inherited, inherited)
    )
    for airframe in sorted(is_out - was_out):
        state = _grounded(state, state.shifts_of(airframe), logged)
    for airframe in was_out - is_out:
        outages = [o for o in _open_outages(state, airframe) if o.reported_on is None]
        state = _ended(state, outages, minute(logged.at))
    rested = {normal_form(left.crew): minute(left.rested) for left in event.crews}
    return replace(state, inherited=inherited, rested=rested)


def _open_outages(state: DayState, airframe: str) -> list[Outage]:
    shifts = {shift.id for shift in state.shifts_of(airframe)}
    return [o for o in state.outages if o.aircraft in shifts and o.until is None]


def _grounded(
    state: DayState, shifts: Iterable[Aircraft], logged: LoggedEvent, reported_on: str | None = None
) -> DayState:
    """A shift's own outage is kept beside one from the day before, which may end by itself."""
    known = {(o.aircraft, o.reported_on is None) for o in state.outages if o.until is None}
    outages = (
        Outage(logged.seq, shift.id, minute(logged.as_of), None, reported_on)
        for shift in shifts
        if (shift.id, reported_on is None) not in known
    )
    return replace(state, outages=(*state.outages, *outages))


def _ended(state: DayState, ending: list[Outage], at: int) -> DayState:
    outages = (replace(o, until=max(at, o.since)) if o in ending else o for o in state.outages)
    return replace(state, outages=tuple(outages))
