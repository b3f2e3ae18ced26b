"""The flights as arrays, and the engine's model of a leg in a form that can be fitted."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine import Day
from engine.legs.travel import great_circles
from engine.model.day import Aircraft
from engine.model.names import normal_form
from engine.model.wind_field import Floats, unit_vectors
from simulations.calibration.records import Flight

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Winds = NDArray[np.complex128]
Label = TypeVar("Label", bound=Hashable)

_LEAST_GROUND_SPEED = 0.1
"""Of the airspeed. A trial wind may be stronger than any that an aircraft flew in."""


class Airframe(NamedTuple):
    names: tuple[str, ...]
    """What the flights call it."""
    shifts: tuple[Aircraft, ...]
    """Its entries in the present day, if that has any."""
    model: int


@dataclass(frozen=True)
class Legs:
    """An array has one entry for each flight. `day`, `airframe` and `route` are indices."""

    airframes: Sequence[Airframe]
    routes: Sequence[tuple[str, str]]
    days: int
    day: Ints
    airframe: Ints
    route: Ints
    minutes: Floats
    nm: Floats
    course: Floats
    """At the midpoint, in radians."""
    stated_wind: Winds

    def __len__(self) -> int:
        return len(self.minutes)

    def only(self, kept: Mask | Ints) -> "Legs":
        """Indices keep their meaning."""
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        arrays: dict[str, Any] = {name: v[kept] for name, v in values if isinstance(v, np.ndarray)}
        return replace(self, **arrays)

    @property
    def models(self) -> Ints:
        """By airframe."""
        return np.array([airframe.model for airframe in self.airframes])

    @property
    def flights(self) -> Ints:
        """By airframe."""
        return np.bincount(self.airframe, minlength=len(self.airframes))


def tabulate(flights: Sequence[Flight], day: Day | None) -> Legs:
    fleet = day.aircraft if day else ()
    frame_of = {_key(name): a.airframe_id for a in fleet for name in (a.airframe_id, a.id)}
    frames, airframe = _indexed(frame_of.get(_key(f.aircraft), _key(f.aircraft)) for f in flights)
    flown = [[flights[at] for at in own] for own in groups(airframe, len(frames))]
    shifts = [tuple(a for a in fleet if a.airframe_id == frame) for frame in frames]
    # Where no model is named, aircraft that have one speed at present are taken to be alike.
    _, models = _indexed(
        next((_key(f.model) for f in own if f.model), entries[0].airspeed_kt if entries else None)
        for own, entries in zip(flown, shifts, strict=True)
    )
    airframes = [
        Airframe(tuple(dict.fromkeys(flight.aircraft for flight in own)), entries, int(model))
        for own, entries, model in zip(flown, shifts, models, strict=True)
    ]
    routes, route = _indexed((f.origin.code, f.destination.code) for f in flights)
    dates, date = np.unique([flight.date.toordinal() for flight in flights], return_inverse=True)
    minutes = np.array([flight.minutes for flight in flights], np.float64)
    wind = np.array([flight.wind for flight in flights], np.complex128)
    nm, course = _great_circles(flights)
    return Legs(airframes, routes, len(dates), date, airframe, route, minutes, nm, course, wind)


def groups(index: Ints, count: int) -> list[Ints]:
    """The positions that hold 0, those that hold 1, and so on."""
    ends = np.cumsum(np.bincount(index, minlength=count))
    return np.split(np.argsort(index, kind="stable"), ends[:-1])


def ground_speed_kt(airspeed_kt: Floats, wind: Winds, course: Floats) -> Floats:
    head, least = wind * np.exp(-1j * course), _LEAST_GROUND_SPEED * airspeed_kt
    along_kt = np.sqrt(np.maximum(airspeed_kt**2 - head.imag**2, least**2))
    return np.asarray(np.maximum(along_kt - head.real, least))


def aloft_min(legs: Legs, airspeed_kt: Floats, wind: Winds) -> Floats:
    return 60 * legs.nm / ground_speed_kt(airspeed_kt, wind, legs.course)


def typical_airspeeds_kt(legs: Legs, overhead_min: float, wind: Winds, enough: int) -> Floats:
    """By airframe: its flights' median, or with too few its model's or the fleet's."""
    ground_kt = 60 * legs.nm / np.maximum(legs.minutes - overhead_min, legs.minutes / 4)
    implied = np.maximum(np.abs(ground_kt + wind * np.exp(-1j * legs.course)), 1)

    def medians(index: Ints, fallback: Floats) -> Floats:
        each = zip(groups(index, len(fallback)), fallback, strict=True)
        return np.array([np.median(implied[own]) if len(own) >= enough else kt for own, kt in each])

    models = legs.models
    by_model = medians(models[legs.airframe], np.full(models.max() + 1, np.median(implied)))
    return medians(legs.airframe, by_model[models])


def _key(name: str) -> str:
    return normal_form(name).casefold()


def _indexed(labels: Iterable[Label]) -> tuple[list[Label], Ints]:
    places: dict[Label, int] = {}
    index = np.array([places.setdefault(label, len(places)) for label in labels], np.int64)
    return list(places), index


def _great_circles(flights: Sequence[Flight]) -> tuple[Floats, Floats]:
    ends = [(f.origin.lat, f.origin.lon, f.destination.lat, f.destination.lon) for f in flights]
    angles = np.radians(ends).T
    return great_circles(unit_vectors(*angles[:2]), unit_vectors(*angles[2:]))
