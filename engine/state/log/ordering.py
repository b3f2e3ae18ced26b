"""Events that arrive out of order: on each subject, the one that happened last stands.

A leg's takeoff and landing are no such subject. Their `at` is the very thing that is reported, so
the last to arrive is a correction.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from pydantic_core import MISSING

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.changes import Amendment
from engine.model.fields import Document
from engine.model.log import LoggedEvent
from engine.state.facts import DayState, Subject

# Events that release 0.1.0 stored have no `late` mark. It put only these subjects in order, and its
# logs must still give the same state.
_ALWAYS_IN_ORDER = ("wind", "delay", "service")


def is_overtaken(state: DayState, logged: LoggedEvent) -> bool:
    """Whether the whole of the event gives way to one that happened later."""
    event = logged.event
    if isinstance(event, e.RequestChanged | e.AircraftChanged | e.AirportChanged | e.RulesChanged):
        fields = list(_subjects(state, logged))
        return bool(fields) and all(has_newer(state, logged, field) for field in fields)
    rivals = (*_subjects(state, logged), *_rivals(state, logged))
    return any(has_newer(state, logged, subject) for subject in rivals)


def has_newer(state: DayState, logged: LoggedEvent, subject: Subject) -> bool:
    """A word on a whole, such as a request, is also a word on each of its fields."""
    wholes = (subject[:size] for size in range(1, len(subject) + 1))
    in_order = logged.late or subject[0] in _ALWAYS_IN_ORDER
    return in_order and any(minute(logged.at) < state.newest.get(whole, 0) for whole in wholes)


def still_standing(state: DayState, logged: LoggedEvent, changes: Document) -> Document:
    """The event's changes, less the fields that a later event has set."""

    def trimmed(part: Document, whole: Subject) -> Document:
        kept: dict[str, object] = {}
        for name, value in part:
            if isinstance(value, Amendment):
                kept[name] = trimmed(value, (*whole, name))
            elif has_newer(state, logged, (*whole, name)):
                kept[name] = MISSING
        return part.model_copy(update=kept)

    return trimmed(changes, _changed(logged.event))


def noted(state: DayState, logged: LoggedEvent) -> DayState:
    """The state, knowing when the event spoke of each of its subjects."""
    subjects = (*_subjects(state, logged), *_also_settles(state, logged))
    at = minute(logged.at)
    newer = {subject: at for subject in subjects if at > state.newest.get(subject, 0)}
    return replace(state, newest={**state.newest, **newer}) if newer else state


def audience(told: e.Told) -> Subject:
    """Empty for everyone."""
    if told.request:
        return "request", told.request
    return ("aircraft", told.aircraft) if told.aircraft else ()


def closure_subject(airport: str, since: datetime, until: datetime) -> Subject:
    return "closed", airport, str(minute(since)), str(minute(until))


def _subjects(state: DayState, logged: LoggedEvent) -> Iterator[Subject]:
    """What the event has the last word on, unless one that happened later is already known."""
    match event := logged.event:
        case e.WindChanged():
            yield ("wind",)
        case e.AircraftDelayed():
            yield "delay", event.aircraft
        case e.AircraftUnavailable(until=None) | e.AircraftAvailable():
            shift = state.fleet.get(event.aircraft)
            yield "service", shift.airframe_id if shift else event.aircraft
        case e.AircraftDiverted():
            yield "diverted", event.aircraft
        case e.RequestChanged() | e.AircraftChanged() | e.AirportChanged() | e.RulesChanged():
            yield from _fields(event.changes, _changed(event))
        case e.RequestCancelled():
            yield "request", event.request
        case e.RequestAdded() | e.OptionChosen() if event.request.id in state.cancelled:
            yield "request", event.request.id
        case e.RequestPinned() | e.RequestUnpinned():
            yield "pin", event.request
        case e.RequestBarred() | e.RequestUnbarred():
            yield "bar", event.request, event.aircraft
        case e.RequestsKeptApart() | e.RequestsAllowedTogether():
            yield "apart", *sorted(event.requests)
        case e.AircraftLocked() | e.AircraftUnlocked():
            yield "lock", event.aircraft
        case e.LegEstimated():
            yield "estimate", event.leg
        case e.Told():
            yield "told", *audience(event)
        # An `at` within the flight is one of its times, and not the time of the record.
        case e.FlightRecorded() if logged.stamp.leg and logged.at > event.landing:
            yield "record", logged.stamp.leg.id


def _rivals(state: DayState, logged: LoggedEvent) -> Iterator[Subject]:
    """A diversion and its end each give way to the other."""
    if isinstance(logged.event, e.AircraftDiverted):
        yield "stood down", logged.event.aircraft
    elif (aircraft := _stood_down(state, logged)) and not state.out_of_service(aircraft):
        yield "diverted", aircraft


def _also_settles(state: DayState, logged: LoggedEvent) -> Iterator[Subject]:
    event = logged.event
    if aircraft := _stood_down(state, logged):
        yield "stood down", aircraft
    elif isinstance(event, e.AirportReopened):
        yield (
            ("lifted", event.airport, event.source) if event.source else ("reopened", event.airport)
        )
    elif isinstance(event, e.AirportWeather):
        for airport in event.airports:
            yield closure_subject(airport, event.from_ or logged.at, event.until)


def _stood_down(state: DayState, logged: LoggedEvent) -> str | None:
    """The aircraft whose latest diversion the event would end."""
    match event := logged.event:
        case e.AircraftAvailable():
            return event.aircraft
        case e.LegArrived():
            aircraft = logged.stamp.aircraft
            legs = [leg for leg, each in state.diversions.items() if each.aircraft == aircraft]
            return aircraft if legs[-1:] == [event.leg] else None
    return None


def _changed(event: e.Event) -> Subject:
    match event:
        case e.RequestChanged():
            return "request", event.request
        case e.AircraftChanged():
            return "aircraft", event.aircraft
        case e.AirportChanged():
            return "airport", event.airport
    return ("rules",)


def _fields(changes: Document, whole: Subject) -> Iterator[Subject]:
    for name, value in changes:
        if isinstance(value, Amendment):
            yield from _fields(value, (*whole, name))
        elif value is not MISSING:
            yield *whole, name
