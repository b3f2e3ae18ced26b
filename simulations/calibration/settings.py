"""The settings from which the engine times a leg: those of today, and those to propose."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine import Day
from engine.model.day import Rules
from engine.model.wind_field import Floats
from simulations.calibration.legs import (
    Legs,
    Winds,
    aloft_min,
    ground_speed_kt,
    groups,
    typical_airspeeds_kt,
)
from simulations.calibration.times import ROUNDING_MIN, TimeFit, fit_times

FASTEST_KT = 1000

_FEWEST_FLIGHTS = 5
"""For an airspeed."""
_WIDEST_OVERHEAD_MARGIN_MIN = 5
_WIDEST_AIRSPEED_MARGIN = 0.1
_LEAST_CHANGE = 0.005
"""Of an airspeed. Less is not worth a planner's attention."""
_FEWEST_ROUTE_FLIGHTS, _FEWEST_ROUTE_DAYS = 8, 4
_LEAST_EXTRA_MIN = 3
_LEAST_ROUTE_GAIN, _LEAST_ROUTE_GAIN_MIN = 0.25, 1


class KnownTime(NamedTuple):
    """For one route. It is fixed at what the fit gives in the mean wind of its flights."""

    nm: float
    course: float
    wind: complex
    extra_min: float
    flights: int
    error_without_min: float
    error_with_min: float


@dataclass(frozen=True)
class Settings:
    overhead_min: int
    airspeed_kt: Floats
    """By airframe. NaN where none is set."""
    known_min: Mapping[int, Floats]
    """By route, and then by airframe. NaN where none is known."""

    def minutes(self, legs: Legs, wind: Winds) -> Floats:
        """As the engine would plan them."""
        aloft = aloft_min(legs, self.airspeed_kt[legs.airframe], wind)
        minutes = np.ceil(self.overhead_min + aloft - 1e-9)
        for route, by_airframe in self.known_min.items():
            known = by_airframe[legs.airframe]
            minutes = np.where((legs.route == route) & ~np.isnan(known), known, minutes)
        return minutes

    def completed(self, legs: Legs, wind: Winds) -> "Settings":
        """No airspeed has a default, so one that is not set is given the best simple guess."""
        overhead_min = self.overhead_min + ROUNDING_MIN
        guess = typical_airspeeds_kt(legs, overhead_min, wind, _FEWEST_FLIGHTS)
        return replace(
            self, airspeed_kt=np.where(np.isnan(self.airspeed_kt), guess, self.airspeed_kt)
        )


@dataclass(frozen=True)
class Proposal:
    free: TimeFit
    """With the overhead free, and so with honest margins."""
    fit: TimeFit
    """With the overhead held at the whole number that is proposed."""
    settings: Settings
    overhead_is_known: bool
    airspeed_is_known: list[bool]
    known_times: Mapping[int, KnownTime]
    """The new ones, by route."""


def present_settings(legs: Legs, day: Day | None) -> Settings:
    speeds = [frame.shifts[0].airspeed_kt if frame.shifts else np.nan for frame in legs.airframes]
    ids = [frame.shifts[0].id if frame.shifts else None for frame in legs.airframes]
    times = {(t.from_, t.to, t.aircraft): t.minutes for t in (day.flight_times if day else ())}
    timed = {key[:2] for key in times}
    known_min = {
        route: np.array([times.get((*ends, id), times.get((*ends, None), np.nan)) for id in ids])
        for route, ends in enumerate(legs.routes)
        if ends in timed
    }
    return Settings((day.rules if day else Rules()).leg_overhead_min, np.array(speeds), known_min)


def propose(legs: Legs, present: Settings) -> Proposal:
    """A setting changes only where the flights pin it down, or at least rule its value out."""
    free = fit_times(legs, present.overhead_min)
    off_by = abs(free.overhead_min - present.overhead_min)
    overhead_is_known = len(legs) >= 2 * _FEWEST_FLIGHTS and free.overhead_margin <= max(
        _WIDEST_OVERHEAD_MARGIN_MIN, off_by
    )
    overhead_min = max(0, round(free.overhead_min)) if overhead_is_known else present.overhead_min
    fit = fit_times(legs, overhead_min, hold_overhead=True)

    change = np.abs(fit.airspeed_kt - present.airspeed_kt)
    widest_kt = np.fmax(_WIDEST_AIRSPEED_MARGIN * fit.airspeed_kt, change / 2)
    is_known = (legs.flights >= _FEWEST_FLIGHTS) & (fit.airspeed_margin <= widest_kt)
    is_known &= fit.airspeed_kt < FASTEST_KT
    unchanged = ~np.isnan(change) & (~is_known | (change < _LEAST_CHANGE * fit.airspeed_kt))
    speeds = np.where(
        unchanged, present.airspeed_kt, np.clip(np.round(fit.airspeed_kt), 1, FASTEST_KT)
    )
    settings = Settings(overhead_min, speeds, present.known_min)

    times = dict(_known_times(legs, fit, settings))
    known_min = {route: known_minutes(time, overhead_min, speeds) for route, time in times.items()}
    settings = replace(settings, known_min={**present.known_min, **known_min})
    return Proposal(free, fit, settings, overhead_is_known, is_known.tolist(), times)


def known_minutes(time: KnownTime, overhead_min: int, airspeed_kt: Floats) -> Floats:
    ground_kt = ground_speed_kt(airspeed_kt, np.array(time.wind), np.array(time.course))
    return np.maximum(1, np.ceil(overhead_min + 60 * time.nm / ground_kt + time.extra_min))


def _known_times(legs: Legs, fit: TimeFit, settings: Settings) -> Iterator[tuple[int, KnownTime]]:
    """A known time ignores the wind, so it must beat by far a time that knows the wind."""
    wind = fit.wind(legs)
    errors = np.abs(settings.minutes(legs, wind) - legs.minutes)
    believable = np.abs(fit.minutes(legs) - legs.minutes) < 6 * fit.scale_min
    for route, flights in enumerate(groups(legs.route, len(legs.routes))):
        own, extra_min = flights[believable[flights]], float(fit.extra_min[route])
        differs = abs(extra_min) >= max(_LEAST_EXTRA_MIN, fit.extra_margin[route])
        if len(own) < _FEWEST_ROUTE_FLIGHTS or len(set(legs.day[own])) < _FEWEST_ROUTE_DAYS:
            continue
        if not (differs or route in settings.known_min):
            continue
        without = float(errors[own].mean())
        place = float(legs.nm[own[0]]), float(legs.course[own[0]]), complex(wind[own].mean())
        time = KnownTime(*place, extra_min, len(own), without, np.nan)
        minutes = known_minutes(time, settings.overhead_min, settings.airspeed_kt)
        error = float(np.abs(minutes[legs.airframe[own]] - legs.minutes[own]).mean())
        if without - error >= max(_LEAST_ROUTE_GAIN * without, _LEAST_ROUTE_GAIN_MIN):
            yield route, time._replace(error_with_min=error)
