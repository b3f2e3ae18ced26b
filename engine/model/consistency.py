"""Faults that lie between fields, each of which is valid by itself."""

import datetime as dt
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from engine.model.calendar import Calendar, minute
from engine.model.day import Aircraft, Request
from engine.model.errors import Problem, did_you_mean
from engine.model.weather import Wind, WindSample
from engine.model.wind_field import WindField

_REQUEST_WINDOWS = (
    ("pickup_after", "pickup_before"),
    ("pickup_after", "dropoff_before"),
    ("dropoff_after", "dropoff_before"),
)


def within(place: str, problems: Iterable[Problem]) -> Iterator[Problem]:
    for problem in problems:
        yield Problem(field=f"{place}.{problem.field}", message=problem.message)


def backward_window(
    calendar: Calendar, opens: tuple[str, dt.datetime | None], ends: tuple[str, dt.datetime | None]
) -> Iterator[Problem]:
    """Each end is a field's name and its value."""
    (start_field, start), (end_field, end) = opens, ends
    if start and end and end < start:
        message = (
            f"{calendar.clock_time(minute(end))} is before {start_field}, "
            f"{calendar.clock_time(minute(start))}"
        )
        if end.date() == start.date():
            message += f". For the next day, write {end + dt.timedelta(days=1):%Y-%m-%dT%H:%M}"
        yield Problem(field=end_field, message=message)


def request_problems(request: Request, calendar: Calendar) -> Iterator[Problem]:
    if request.origin == request.destination:
        message = f"{request.id} has {request.origin} as both its origin and its destination"
        yield Problem(field="destination", message=message)
    for opens, ends in _REQUEST_WINDOWS:
        window = (opens, getattr(request, opens)), (ends, getattr(request, ends))
        for problem in backward_window(calendar, *window):
            yield Problem(field=ends, message=f"for {request.id}, {problem.message}")


def return_problems(
    request: Request, requests: Mapping[str, Request], calendar: Calendar
) -> Iterator[Problem]:
    """The faults in a return's link to its outbound trip, which is one of `requests`."""
    if request.return_of is None:
        return
    outbound = requests.get(request.return_of)
    ready = minute(request.pickup_after) if request.pickup_after else calendar.midnight
    if outbound is None:
        hint = did_you_mean(request.return_of, requests.keys() - {request.id})
        fault = f'no request "{request.return_of}".{hint}'
    elif request.id in _earlier_trips(request, requests):
        fault = f"{request.id} would be its own outbound trip"
    elif outbound.dropoff_before is None:
        fault = f"{request.id} is the return of {outbound.id}, which needs a dropoff_before"
    elif (due := minute(outbound.dropoff_before)) > ready:
        fault = (
            f"{request.id} may leave from {calendar.clock_time(ready)}, but its outbound trip "
            f"{outbound.id} is not due until {calendar.clock_time(due)}. Make the return's "
            "pickup_after no earlier than the outbound's dropoff_before"
        )
    else:
        return
    yield Problem(field="return_of", message=fault)


def _earlier_trips(request: Request, requests: Mapping[str, Request]) -> set[str]:
    ids: set[str] = set()
    while (id := request.return_of) and id not in ids:
        ids.add(id)
        request = requests.get(id, request)
    return ids


def aircraft_problems(aircraft: Aircraft, calendar: Calendar) -> Iterator[Problem]:
    if len(aircraft.escort_capacity) < aircraft.stretchers:
        yield Problem(
            field="escort_capacity",
            message=f"{aircraft.id} has {aircraft.stretchers} stretchers, so it needs a number of "
            f"seats for each count in use, and has {len(aircraft.escort_capacity)}",
        )
    if aircraft.base in aircraft.barred_airports:
        message = f"{aircraft.base} is the base of {aircraft.id}"
        yield Problem(field="barred_airports", message=message)
    window = ("start", aircraft.start), ("latest_start", aircraft.latest_start)
    yield from backward_window(calendar, *window)


def shift_problems(aircraft: Aircraft, fleet: Iterable[Aircraft]) -> Iterator[Problem]:
    """The faults between a shift and the others of its airframe."""
    others = [a for a in fleet if a.airframe_id == aircraft.airframe_id and a.id != aircraft.id]
    for other in [other for other in others if other.base != aircraft.base][:1]:
        message = f"{aircraft.id} shares an airframe with {other.id}, whose base is {other.base}"
        yield Problem(field="base", message=message)
    for other in [a for a in others if aircraft.start_airport and a.start < aircraft.start][:1]:
        message = f"{aircraft.id} starts where {other.id} leaves the airframe, so leave this out"
        yield Problem(field="start_airport", message=message)


def overpowering_winds(
    field: str, winds: Sequence[WindSample], fleet: Iterable[Aircraft]
) -> Iterator[Problem]:
    """The wind between samples is no faster than theirs, so only they need to be tried."""
    fleet = sorted(fleet, key=lambda aircraft: aircraft.airspeed_kt) if winds else []
    fastest = {ft: WindField(winds, ft).fastest_kt for ft in {each.cruise_ft for each in fleet}}
    for aircraft in [each for each in fleet if fastest[each.cruise_ft] >= each.airspeed_kt][:1]:
        yield Problem(
            field=field,
            message=f"the wind reaches {fastest[aircraft.cruise_ft]:.0f} kt at "
            f"{aircraft.cruise_ft:g} ft, where {aircraft.id} cruises at {aircraft.airspeed_kt:g} "
            "kt. It must be slower than every aircraft, so give that one a lower cruise_ft",
        )


def overpowering_wind(field: str, wind: Wind, fleet: Iterable[Aircraft]) -> Iterator[Problem]:
    slowest = min(fleet, key=lambda aircraft: aircraft.airspeed_kt, default=None)
    if slowest and wind.speed_kt >= slowest.airspeed_kt:
        yield Problem(
            field=field,
            message=f"the wind, {wind.speed_kt:g} kt, must be slower than every aircraft, and "
            f"{slowest.id} has an airspeed of {slowest.airspeed_kt:g} kt",
        )


def repeats(name: str, field: str, keys: Mapping[int, Hashable]) -> Iterator[Problem]:
    """`keys` holds the key of each item of the list `name`, by its place."""
    first: dict[Hashable, int] = {}
    for place, key in keys.items():
        if first.setdefault(key, place) != place:
            message = f'"{key}" is repeated: {name}[{first[key]}] has it too'
            yield Problem(field=f"{name}[{place}]{field}", message=message)
