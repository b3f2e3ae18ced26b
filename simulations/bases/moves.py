"""A move, and the day as it would have been after some."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

from pydantic import BaseModel

from engine import Day, Event
from engine.model import events as e
from engine.model.atlas import resolve_airport, zone
from engine.model.calendar import minute
from engine.model.day import Aircraft
from engine.model.names import normal_form
from simulations.bases.history import PastDay

_Timed = TypeVar("_Timed", bound=BaseModel)


class Move(NamedTuple):
    """One airframe with all its shifts, to another base, another start, or both."""

    airframe: str
    base: str | None
    start: dt.time | None = None
    """Of its first shift. The others keep their distance from that one."""


Choice = tuple[Move, ...]
"""Moves of different airframes, in the order of their names."""


def choice_of(moves: Iterable[Move]) -> Choice:
    return tuple(sorted(moves, key=lambda move: move.airframe))


def code_on(day: Day, airport: str) -> str:
    """One day may list an airport by its ICAO code, and another by its IATA code."""
    return resolve_airport(airport, [listed.code for listed in day.airports])


def later_by_min(past: PastDay, move: Move) -> int:
    """How much later the move makes each shift of its airframe on this day."""
    starts = [shift.start for shift in past.shifts if shift.airframe_id == move.airframe]
    if move.start is None or not starts:
        return 0
    start = dt.datetime.combine(past.day.date, move.start, zone(past.day.timezone))
    return minute(start) - minute(min(starts))


def after_moves(past: PastDay, choice: Choice) -> PastDay:
    day = past.day
    bases = {move.airframe: code_on(day, move.base) for move in choice if move.base}
    later_min = {move.airframe: later_by_min(past, move) for move in choice}
    airframes = {normal_form(shift.id): shift.airframe_id for shift in past.shifts}

    def moved(shift: Aircraft) -> Aircraft:
        rebased = shift.model_copy(update={"base": bases.get(shift.airframe_id, shift.base)})
        return _retimed(rebased, later_min.get(shift.airframe_id, 0), day)

    def following(event: Event) -> Event:
        update: Mapping[str, object] = {}
        if isinstance(event, e.AircraftAdded):
            update = {"aircraft": moved(event.aircraft)}
        elif isinstance(event, e.AircraftChanged):
            minutes = later_min.get(airframes.get(normal_form(event.aircraft), ""), 0)
            update = {"changes": _retimed(event.changes, minutes, day)}
        return event.model_copy(update=update)

    return replace(
        past,
        day=day.model_copy(update={"aircraft": tuple(map(moved, day.aircraft))}),
        events=tuple(map(following, past.events)),
    )


def _retimed(shift: _Timed, later_min: int, day: Day) -> _Timed:
    """`shift` may also be the changes to one."""
    times = {
        field: day.calendar.moment(minute(time) + later_min)
        for field in ("start", "latest_start")
        if later_min and isinstance(time := getattr(shift, field), dt.datetime)
    }
    return shift.model_copy(update=times)
