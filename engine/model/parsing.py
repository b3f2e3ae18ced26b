"""Reading days and events from people's documents, with every fault reported at once."""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from engine.model.airports import Airport
from engine.model.atlas import built_in_airports
from engine.model.calendar import Calendar
from engine.model.consistency import (
    aircraft_problems,
    backward_window,
    overpowering_wind,
    overpowering_winds,
    repeats,
    request_problems,
    return_problems,
    shift_problems,
    within,
)
from engine.model.day import MAX_AIRCRAFT, MAX_REQUESTS, Aircraft, Dated, Day, FlightTime, Request
from engine.model.errors import InputError, Problem, did_you_mean
from engine.model.events import EVENT_TYPES, AirportAdded, Event, PreviousDayChanged
from engine.model.fields import Setting
from engine.model.names import normal_form, respelled, spelled
from engine.model.weather import Closure, Risk, Wind, WindSample
from engine.model.wording import problems_in, quoted

Model = TypeVar("Model", bound=BaseModel)

_STAND_IN = Calendar(dt.date(2000, 1, 1), "UTC")
_AIRPORT_FIELDS = frozenset(
    {
        "origin",
        "destination",
        "base",
        "start_airport",
        "airport",
        "airports",
        "barred_airports",
        "from_",
        "to",
    }
)


def parse_day(document: object) -> Day:
    """A valid day whose `airports` lists every airport in use, or `InputError`."""
    fields = _an_object(document, "a day")
    for name, most in (("requests", MAX_REQUESTS), ("aircraft", MAX_AIRCRAFT)):
        if (count := len(_listed(fields, name))) > most:
            raise InputError.at(name, f"a day holds at most {most} {name}, and this has {count}")
    calendar = _calendar(fields)
    setting = Setting(calendar or _STAND_IN, _listed_codes(fields))
    # Times read without the day's own date and zone cannot be compared.
    conflicts = list(_conflicts(fields, setting)) if calendar else []
    try:
        day = parse(Day, fields, setting)
    except InputError as refusal:
        raise InputError([*refusal.problems, *conflicts]) from None
    if conflicts:
        raise InputError(conflicts)
    ids = {
        "request": dict.fromkeys(request.id for request in day.requests),
        "aircraft": dict.fromkeys(aircraft.id for aircraft in day.aircraft),
    }
    day = respelled(day, lambda named, name: spelled(name, ids[named]))
    return day.model_copy(update={"airports": day.airports + unlisted_airports(day, day)})


def parse_event(document: object, day: Day) -> Event:
    """A well-formed event, or `InputError`. Whether it fits the day so far is for `admit`."""
    fields = _an_object(document, "an event")
    kind = fields.get("type")
    if not isinstance(kind, str) or kind not in EVENT_TYPES:
        hint = did_you_mean(quoted(kind).lower(), EVENT_TYPES)
        fault = "is required" if kind is None else f"no event type {quoted(kind)}"
        raise InputError.at("type", f"{fault}.{hint or f' Use one of {_TYPE_NAMES}.'}")
    setting = Setting(day.calendar, [airport.code for airport in day.airports])
    event: Event = parse(EVENT_TYPES[kind], fields, setting)
    return event


_TYPE_NAMES = ", ".join(EVENT_TYPES)


def parse(model: type[Model], document: object, setting: Setting | None) -> Model:
    """Any document from a person, or `InputError`."""
    try:
        return model.model_validate(document, context=setting, by_name=False)
    except ValidationError as failure:
        raise InputError(problems_in(failure, model)) from None


def unlisted_airports(document: BaseModel, day: Day) -> tuple[Airport, ...]:
    """The built-in airports that a parsed document names and the day does not list yet."""
    codes = set(_airport_codes(document)) - {airport.code for airport in day.airports}
    found = ((code, built_in_airports()[code]) for code in sorted(codes))
    return tuple(Airport(code=code, lat=airport.lat, lon=airport.lon) for code, airport in found)


def with_airports_of(event: Event, day: Day) -> Day:
    """The day against which later events are read, before any of them has been admitted."""
    match event:
        case AirportAdded():
            brought = [event.airport]
        case PreviousDayChanged():
            brought = [left.airport for left in event.airframes if left.airport]
        case _:
            return day
    return day.model_copy(update={"airports": (*day.airports, *brought)})


def _airport_codes(document: BaseModel) -> Iterator[str]:
    for name, value in document:
        for item in value if isinstance(value, tuple) else (value,):
            if isinstance(item, BaseModel):
                yield from _airport_codes(item)
            elif name in _AIRPORT_FIELDS and isinstance(item, str):
                yield item


def _an_object(document: object, what: str) -> Mapping[str, Any]:
    if not isinstance(document, dict):
        raise InputError.at("", f"{what} should be a JSON object, not {quoted(document)}")
    return document


def _listed(fields: Mapping[str, Any], name: str) -> list[Any]:
    return list(fields[name]) if isinstance(fields.get(name), list | tuple) else []


def _listed_codes(fields: Mapping[str, Any]) -> list[str]:
    codes = (
        item.get("code") if isinstance(item, dict) else getattr(item, "code", None)
        for item in _listed(fields, "airports")
    )
    return [code.strip() for code in codes if isinstance(code, str)]


def _calendar(fields: Mapping[str, Any]) -> Calendar | None:
    with suppress(InputError):
        return parse(Dated, {name: fields.get(name) for name in Dated.model_fields}, None).calendar
    return None


def _conflicts(fields: Mapping[str, Any], setting: Setting) -> Iterator[Problem]:
    """The faults between fields, among the parts of a day that are well formed."""

    def sound(model: type[Model], items: list[Any]) -> dict[int, Model]:
        found = {}
        for place, item in enumerate(items):
            with suppress(InputError):
                found[place] = parse(model, item, setting)
        return found

    calendar = setting.calendar
    airports = sound(Airport, _listed(fields, "airports"))
    fleet = sound(Aircraft, _listed(fields, "aircraft"))
    requests = sound(Request, _listed(fields, "requests"))
    yield from repeats("airports", ".code", {p: normal_form(a.code) for p, a in airports.items()})
    yield from repeats("aircraft", ".id", {p: normal_form(a.id) for p, a in fleet.items()})
    yield from repeats("requests", ".id", {p: normal_form(r.id) for p, r in requests.items()})
    for place, aircraft in fleet.items():
        yield from within(f"aircraft[{place}]", aircraft_problems(aircraft, calendar))
        yield from within(f"aircraft[{place}]", shift_problems(aircraft, fleet.values()))
    for place, request in requests.items():
        yield from within(f"requests[{place}]", request_problems(request, calendar))
    if len(requests) == len(_listed(fields, "requests")):
        by_id = {request.id: request for request in requests.values()}
        for place, request in requests.items():
            linked = respelled(request, lambda _, name: spelled(name, by_id))
            yield from within(f"requests[{place}]", return_problems(linked, by_id, calendar))
    for wind in sound(Wind, [fields.get("wind")]).values():
        yield from overpowering_wind("wind.speed_kt", wind, fleet.values())
    samples = sound(WindSample, _listed(fields, "winds"))
    yield from overpowering_winds("winds", list(samples.values()), fleet.values())
    whole_fleet = len(fleet) == len(_listed(fields, "aircraft"))
    ids = [aircraft.id for aircraft in fleet.values()]
    for name, model in (("closures", Closure), ("risks", Risk)):
        for place, closure in sound(model, _listed(fields, name)).items():
            window = ("from", closure.from_), ("until", closure.until)
            yield from within(f"{name}[{place}]", backward_window(calendar, *window))
            for aircraft_id in (closure.aircraft or ()) if whole_fleet else ():
                yield from _unknown_aircraft(f"{name}[{place}].aircraft", aircraft_id, ids)
    if whole_fleet:
        yield from _flight_time_problems(sound(FlightTime, _listed(fields, "flight_times")), ids)


def _unknown_aircraft(field: str, name: str, fleet: list[str]) -> Iterator[Problem]:
    if spelled(name, fleet) not in fleet:
        yield Problem(field=field, message=f'no aircraft "{name}".{did_you_mean(name, fleet)}')


def _flight_time_problems(times: Mapping[int, FlightTime], fleet: list[str]) -> Iterator[Problem]:
    legs = {p: f"{t.from_} to {t.to} for {t.aircraft or 'any aircraft'}" for p, t in times.items()}
    yield from repeats("flight_times", "", {p: normal_form(leg) for p, leg in legs.items()})
    for place, time in times.items():
        if time.from_ == time.to:
            message = f"the flight starts and ends at {time.to}"
            yield Problem(field=f"flight_times[{place}].to", message=message)
        if time.aircraft:
            yield from _unknown_aircraft(f"flight_times[{place}].aircraft", time.aircraft, fleet)
