"""What each event does to the state.

Nothing here can fail. An event whose request or aircraft is gone, because the event that brought it
was retracted, has no effect.
"""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from functools import reduce
from itertools import islice
from typing import TypeVar, assert_never

from pydantic_core import MISSING

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.changes import amended
from engine.model.day import Aircraft, Request
from engine.model.fields import Document
from engine.model.log import Briefing, LoggedEvent
from engine.model.names import Named, normal_form
from engine.state.facts import DayState, Retraction, SetDownOrder, open_day
from engine.state.log import closures, movements, ordering, outages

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
        latest_at=_latest_at(state, logged),
        log={**state.log, logged.event.id: logged},
        checkpoints=checkpoints[-_MOST_CHECKPOINTS:],
    )


def state_after(state: DayState, seq: int) -> DayState:
    """The day as it stood when `seq` was its last event."""
    if seq >= state.seq:
        return state
    return reduce(apply, islice(state.log.values(), seq), open_day(state.seeded, state.real_clock))


def _latest_at(state: DayState, logged: LoggedEvent) -> datetime | None:
    """News from the day before does not start this day's clock."""
    before_the_day = minute(logged.at) <= state.day.calendar.midnight
    if before_the_day and isinstance(logged.event, e.PreviousDayChanged):
        return state.latest_at
    return max(logged.at, state.latest_at or logged.at)


def _folded(state: DayState, logged: LoggedEvent) -> DayState:
    # Airports outlive a retraction, since a frozen leg may have used them.
    if logged.stamp.airports:
        airports = {each.code: each for each in (*state.day.airports, *logged.stamp.airports)}
        state = _with_day(state, airports=tuple(airports.values()))
    if logged.stamp.seeded:
        state = replace(state, seeded_plan=logged.stamp.seeded)
    if logged.event.id in state.retractions:
        return state
    if ordering.is_overtaken(state, logged):
        state = movements.denied_in_hindsight(state, logged)
        return replace(state, overtaken=state.overtaken | {logged.event.id})
    return _effect(ordering.noted(state, logged), logged)


def _effect(state: DayState, logged: LoggedEvent) -> DayState:
    match event := logged.event:
        case e.RequestAdded():
            return _added(state, event.request, logged)
        case e.OptionChosen():
            return _pinned(_added(state, event.request, logged), event.request.id, event)
        case e.RequestCancelled():
            return _cancelled(state, event.request)
        case e.RequestChanged():
            return _request_changed(state, event, logged)
        case e.PatientSetDown():
            return _set_down(state, event.request, logged)
        case e.WeatherDelay():
            return closures.closed(state, event, logged)
        case e.WeatherRisk():
            return closures.at_risk(state, event, logged)
        case e.AirportReopened():
            return closures.reopened(state, event, logged)
        case e.AirportChanged():
            return _airport_changed(state, event, logged)
        case e.WindChanged():
            return _with_day(_remembered(state, logged), wind=event.wind, winds=event.winds)
        case e.RulesChanged():
            rules = amended(state.day.rules, ordering.still_standing(state, logged, event.changes))
            return _with_day(_remembered(state, logged), rules=rules)
        case e.AircraftAdded():
            state = _doubting(state, logged, "aircraft", event.aircraft.id, event.aircraft)
            return outages.shift_added(
                _with_aircraft(state, event.aircraft), event.aircraft, logged
            )
        case e.AircraftChanged():
            return _aircraft_changed(state, event, logged)
        case e.AircraftDiverted():
            return movements.diverted(state, event, logged)
        case e.AircraftDelayed():
            return movements.delayed(state, event, logged)
        case e.AircraftUnavailable():
            return outages.unavailable(state, event, logged)
        case e.AircraftAvailable():
            return movements.available(state, event, logged)
        case e.LegDeparted() | e.FlightRecorded():
            return movements.reported(_reinstated(state, event.patients or ()), event, logged)
        case e.LegArrived() | e.LegEstimated():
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
        case e.Told():
            return _told(state, event, logged)
        case e.AlarmAcknowledged():
            return replace(state, acknowledged=state.acknowledged | {event.alarm})
        case e.EventRetracted() | e.AirportAdded():
            return state
        case e.RequestCarriedOver():
            carried = replace(state, carried_over={**state.carried_over, event.request: event.to})
            return _set_down(carried, event.request, logged) if logged.stamp.leg else carried
        case e.PreviousDayChanged():
            return outages.previous_day_changed(state, event, logged)
        case e.AirframeTakenOver():
            taken = {normal_form(event.airframe): minute(logged.at)}
            return replace(state, taken_over={**state.taken_over, **taken})
    assert_never(event)


def _without(mapping: Mapping[str, Value], key: str) -> dict[str, Value]:
    return {other: value for other, value in mapping.items() if other != key}


def _with_day(state: DayState, **changes: object) -> DayState:
    return replace(state, day=state.day.model_copy(update=changes))


def _with_aircraft(state: DayState, aircraft: Aircraft) -> DayState:
    return _with_day(state, aircraft=tuple({**state.fleet, aircraft.id: aircraft}.values()))


def _remembered(state: DayState, logged: LoggedEvent) -> DayState:
    """With the day kept as it stands, so that what has been flown is still judged by it."""
    return replace(state, earlier_days=(*state.earlier_days, (minute(logged.as_of), state.day)))


def _doubting(
    state: DayState, logged: LoggedEvent, named: Named, id: str, stated: Document
) -> DayState:
    """Each field that the event states is in doubt, or no longer."""
    doubts = dict(state.doubtful_times)
    for field in (field for field, value in stated if value is not MISSING):
        if field in logged.doubtful:
            doubts[named, id, field] = logged.at
        else:
            doubts.pop((named, id, field), None)
    return replace(state, doubtful_times=doubts)


def _aircraft_changed(state: DayState, event: e.AircraftChanged, logged: LoggedEvent) -> DayState:
    if event.aircraft not in state.fleet:
        return state
    changes = ordering.still_standing(state, logged, event.changes)
    state = _doubting(_remembered(state, logged), logged, "aircraft", event.aircraft, changes)
    return _with_aircraft(state, amended(state.fleet[event.aircraft], changes))


def _airport_changed(state: DayState, event: e.AirportChanged, logged: LoggedEvent) -> DayState:
    changes = ordering.still_standing(state, logged, event.changes)
    airports = (amended(a, changes) if a.code == event.airport else a for a in state.day.airports)
    return _with_day(state, airports=tuple(airports))


def _request_changed(state: DayState, event: e.RequestChanged, logged: LoggedEvent) -> DayState:
    if event.request not in state.requests:
        return state
    changes = ordering.still_standing(state, logged, event.changes)
    state = _doubting(state, logged, "request", event.request, changes)
    return _with_request(state, amended(state.requests[event.request], changes))


def _added(state: DayState, request: Request, logged: LoggedEvent) -> DayState:
    if request.pickup_after is None:
        request = request.model_copy(update={"pickup_after": logged.at})
    return _with_request(_doubting(state, logged, "request", request.id, request), request)


def _with_request(state: DayState, request: Request) -> DayState:
    if request.id in state.cancelled:
        state = replace(state, cancelled=_without(state.cancelled, request.id))
    return _with_day(state, requests=tuple({**state.requests, request.id: request}.values()))


def _set_down(state: DayState, request: str, logged: LoggedEvent) -> DayState:
    assert logged.stamp.leg
    order = SetDownOrder(logged.seq, since=minute(logged.as_of))
    return replace(state, set_downs={**state.set_downs, (request, logged.stamp.leg.id): order})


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


def _told(state: DayState, event: e.Told, logged: LoggedEvent) -> DayState:
    """A word to everyone replaces those that were given before it."""
    audience, briefing = ordering.audience(event), logged.stamp.told or Briefing(seq=state.seq)
    kept = {
        other: said
        for other, said in state.told.items()
        if audience or ordering.has_newer(state, logged, ("told", *other))
    }
    return replace(state, told={**kept, audience: briefing})
