"""What each event does to the state.

Nothing here can fail. An event whose request or aircraft is gone, because the event that brought it
was retracted, has no effect.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from typing import TypeVar, assert_never

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.changes import amended
from engine.model.day import Aircraft, Closure, Request
from engine.model.log import LoggedEvent
from engine.state.facts import DayState, Retraction, SetDownOrder, open_day
from engine.state.log import movements

Value = TypeVar("Value")

_MOST_CHECKPOINTS = 64


def apply(state: DayState, logged: LoggedEvent) -> DayState:
    """The state after an admitted event."""
    checkpoints = (*state.checkpoints, replace(state, log={}, checkpoints=()))
    if isinstance(logged.event, e.EventRetracted):
        mistake = state.log[logged.event.event]
        checkpoints = tuple(earlier for earlier in checkpoints if earlier.seq < mistake.seq)
        retraction = Retraction(logged.seq, mistake.seq, mistake.stamp.displaced)
        start = checkpoints[-1] if checkpoints else open_day(state.seeded, state.real_clock)
        start = replace(start, retractions={**state.retractions, mistake.event.id: retraction})
        folded = reduce(_folded, reversed(list(state.news(start.seq))), start)
    else:
        folded = _folded(state, logged)
    return replace(
        folded,
        seq=logged.seq,
        latest_at=max(logged.at, state.latest_at or logged.at),
        log={**state.log, logged.event.id: logged},
        checkpoints=checkpoints[-_MOST_CHECKPOINTS:],
    )


def _folded(state: DayState, logged: LoggedEvent) -> DayState:
    # Airports outlive a retraction, since a frozen leg may have used them.
    if logged.stamp.airports:
        state = _with_day(state, airports=state.day.airports + logged.stamp.airports)
    if logged.event.id in state.retractions:
        return state
    if subject := _subject(logged.event):
        if minute(logged.at) < state.newest.get(subject, 0):
            return state
        state = replace(state, newest={**state.newest, subject: minute(logged.at)})
    return _effect(state, logged)


def _subject(event: e.Event) -> tuple[str, str] | None:
    """What an event has the last word on, unless one that happened later is already known."""
    match event:
        case e.WindChanged():
            return "wind", ""
        case e.AircraftDelayed(leg=None):
            return "delay", event.aircraft
        case e.AircraftUnavailable() | e.AircraftAvailable():
            return "service", event.aircraft
    return None


def _effect(state: DayState, logged: LoggedEvent) -> DayState:
    match event := logged.event:
        case e.RequestAdded():
            return _with_request(state, event.request, logged)
        case e.OptionChosen():
            return _pinned(_with_request(state, event.request, logged), event.request.id, event)
        case e.RequestCancelled():
            return _cancelled(state, event.request)
        case e.RequestChanged():
            request = state.requests.get(event.request)
            return _with_request(state, amended(request, event.changes)) if request else state
        case e.PatientSetDown():
            assert logged.stamp.leg
            key = event.request, logged.stamp.leg.id
            order = SetDownOrder(logged.seq, since=minute(logged.as_of))
            return replace(state, set_downs={**state.set_downs, key: order})
        case e.WeatherDelay():
            return _closed(state, event, logged)
        case e.AirportReopened():
            return _reopened(state, event.airport, logged)
        case e.WindChanged():
            return _with_day(state, wind=event.wind)
        case e.RulesChanged():
            return _with_day(state, rules=amended(state.day.rules, event.changes))
        case e.AircraftAdded():
            return _with_aircraft(state, event.aircraft)
        case e.AircraftChanged():
            aircraft = state.fleet.get(event.aircraft)
            return _with_aircraft(state, amended(aircraft, event.changes)) if aircraft else state
        case e.AircraftDiverted():
            return movements.diverted(state, event, logged)
        case e.AircraftDelayed():
            return movements.delayed(state, event, logged)
        case e.AircraftUnavailable():
            return movements.unavailable(state, event, logged)
        case e.AircraftAvailable():
            return movements.available(state, event, logged)
        case e.LegDeparted() | e.FlightRecorded():
            return movements.reported(_reinstated(state, event.patients or ()), event, logged)
        case e.LegArrived():
            return movements.reported(state, event, logged)
        case e.RequestPinned():
            return _pinned(state, event.request, event)
        case e.RequestUnpinned():
            return replace(state, pins=_without(state.pins, event.request))
        case e.RequestBarred():
            return replace(state, bars=state.bars | {(event.request, event.aircraft)})
        case e.RequestUnbarred():
            return replace(state, bars=state.bars - {(event.request, event.aircraft)})
        case e.RequestsKeptApart():
            return replace(state, apart=state.apart | {frozenset(event.requests)})
        case e.RequestsAllowedTogether():
            return replace(state, apart=state.apart - {frozenset(event.requests)})
        case e.AircraftLocked():
            others = _without(state.locks, event.aircraft)
            return replace(state, locks={**others, event.aircraft: logged.stamp.locked})
        case e.AircraftUnlocked():
            return replace(state, locks=_without(state.locks, event.aircraft))
        case e.EventRetracted():
            return state
    assert_never(event)


def _without(mapping: Mapping[str, Value], key: str) -> dict[str, Value]:
    return {other: value for other, value in mapping.items() if other != key}


def _with_day(state: DayState, **changes: object) -> DayState:
    return replace(state, day=state.day.model_copy(update=changes))


def _with_aircraft(state: DayState, aircraft: Aircraft) -> DayState:
    return _with_day(state, aircraft=tuple({**state.fleet, aircraft.id: aircraft}.values()))


def _with_request(state: DayState, request: Request, added: LoggedEvent | None = None) -> DayState:
    if added and request.pickup_after is None:
        request = request.model_copy(update={"pickup_after": added.at})
    if request.id in state.cancelled:
        state = replace(state, cancelled=_without(state.cancelled, request.id))
    return _with_day(state, requests=tuple({**state.requests, request.id: request}.values()))


def _cancelled(state: DayState, request: str) -> DayState:
    if request not in state.requests:
        return state
    remaining = _with_day(state, requests=tuple(_without(state.requests, request).values()))
    return replace(remaining, cancelled={**state.cancelled, request: state.requests[request]})


def _reinstated(state: DayState, on_board: tuple[str, ...]) -> DayState:
    """A patient who is reported on board is a fact, whatever was cancelled."""
    cancelled = [state.cancelled[patient] for patient in on_board if patient in state.cancelled]
    return reduce(_with_request, cancelled, state)


def _pinned(state: DayState, request: str, event: e.RequestPinned | e.OptionChosen) -> DayState:
    if event.aircraft not in state.fleet:
        return state
    return replace(state, pins={**state.pins, request: event.aircraft})


def _closed(state: DayState, event: e.WeatherDelay, logged: LoggedEvent) -> DayState:
    closures = dict.fromkeys(state.day.closures)
    for airport in event.airports:
        closure = Closure(airport=airport, from_=event.from_ or logged.at, until=event.until)
        reopened = state.newest.get(("reopened", airport), 0)
        closures[_ended(state, closure, reopened) if reopened > minute(logged.at) else closure] = (
            None
        )
    return _with_closures(state, list(closures))


def _reopened(state: DayState, airport: str, logged: LoggedEvent) -> DayState:
    subject, at = ("reopened", airport), minute(logged.at)
    closures = [_ended(state, c, at) if c.airport == airport else c for c in state.day.closures]
    newest = {**state.newest, subject: max(at, state.newest.get(subject, at))}
    return replace(_with_closures(state, closures), newest=newest)


def _ended(state: DayState, closure: Closure, at: int) -> Closure:
    if minute(closure.from_) <= at < minute(closure.until):
        return closure.model_copy(update={"until": state.day.calendar.moment(at)})
    return closure


def _with_closures(state: DayState, closures: list[Closure]) -> DayState:
    return _with_day(state, closures=tuple(c for c in closures if c.from_ < c.until))
