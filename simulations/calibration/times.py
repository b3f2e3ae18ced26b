"""The fit of flight times.

A leg takes the overhead, its great circle at its airframe's airspeed in its day's wind, and its
route's own extra minutes. An airspeed is the fleet's, times its model's factor, times its own. A
wind is the stated one, plus the usual difference from it, plus that day's.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engine.model.wind_field import Floats
from simulations.calibration.legs import (
    Legs,
    Winds,
    aloft_min,
    typical_airspeeds_kt,
)
from simulations.calibration.regression import Block, Linearised, regress

ROUNDING_MIN = 0.5
"""What the engine adds on average by rounding up."""

_Z_95 = 1.96
_LEAST_SCALE_MIN = 0.3
"""Times are given in whole minutes."""
_FLIGHTS_FOR_A_START = 3
_PLAINLY_DIFFERENT = 0.15
"""A difference of airspeed that marks another kind of aircraft."""
_NUDGE = 1e-5


class _Terms(NamedTuple):
    """Each is a difference: of minutes, of the logarithm of a speed, or of knots north and east."""

    overhead: Floats
    fleet_speed: Floats
    model_speed: Floats
    own_speed: Floats
    usual_wind: Floats
    day_wind: Floats
    route: Floats


@dataclass(frozen=True)
class TimeFit:
    """A margin is half of a 95% interval."""

    overhead_min: float
    overhead_margin: float
    airspeed_kt: Floats
    """By airframe."""
    airspeed_margin: Floats
    usual_wind: complex
    day_wind: Winds
    """By day, on top of the usual. It is zero for a day with no flight in the fit."""
    extra_min: Floats
    """By route."""
    extra_margin: Floats
    scale_min: Floats
    """Of the error of each flight in the fit."""

    def wind(self, legs: Legs) -> Winds:
        return legs.stated_wind + self.usual_wind + self.day_wind[legs.day]

    def minutes(self, legs: Legs) -> Floats:
        aloft = aloft_min(legs, self.airspeed_kt[legs.airframe], self.wind(legs))
        return self.overhead_min + aloft + ROUNDING_MIN + self.extra_min[legs.route]


def fit_times(legs: Legs, overhead_min: int, hold_overhead: bool = False) -> TimeFit:
    """The overhead starts at `overhead_min`, and stays near it if the legs cannot tell."""
    speeds = np.log(
        typical_airspeeds_kt(legs, overhead_min, legs.stated_wind, _FLIGHTS_FOR_A_START)
    )
    centre, models = float(np.median(speeds[legs.airframe])), legs.models
    blocks = [
        Block(1, 1e-3 if hold_overhead else 15),
        Block(1, 0.5, longest_step=0.3),
        Block(models.max() + 1, 0.1, learnt=True, longest_step=0.3),
        Block(len(legs.airframes), 0.1, learnt=True, longest_step=0.3),
        Block(2, 30, longest_step=40),
        Block(2 * legs.days, 15, learnt=True, longest_step=40, refitted=True),
        Block(len(legs.routes), 2, learnt=True),
    ]
    start = _Terms(*(np.zeros(block.size) for block in blocks))._replace(own_speed=speeds - centre)
    model = partial(_linearised, legs, overhead_min, centre)
    posterior = regress(model, legs.minutes, blocks, start, _LEAST_SCALE_MIN)
    terms, errors = _Terms(*posterior.values), _Terms(*posterior.draws)
    airspeed_kt = np.exp(centre + _log_speeds(legs, terms))
    return TimeFit(
        overhead_min=overhead_min + float(terms.overhead[0]),
        overhead_margin=float(_margins(errors.overhead)[0]),
        airspeed_kt=airspeed_kt,
        airspeed_margin=airspeed_kt * _margins(_log_speeds(legs, errors)),
        usual_wind=complex(*terms.usual_wind),
        day_wind=terms.day_wind.view(np.complex128),
        extra_min=terms.route,
        extra_margin=_margins(errors.route),
        scale_min=posterior.scale,
    )


def _log_speeds(legs: Legs, terms: _Terms) -> Floats:
    return terms.fleet_speed + terms.model_speed[legs.models] + terms.own_speed


def _margins(draws: Floats) -> Floats:
    return np.asarray(_Z_95 * np.sqrt(np.mean(draws**2, axis=1)))


def _linearised(legs: Legs, overhead_min: float, centre: float, values: list[Floats]) -> Linearised:
    terms = _Terms(*values)
    fleet_kt = np.exp(centre + terms.fleet_speed)
    faster = (terms.model_speed[legs.models] + terms.own_speed)[legs.airframe]
    usual_wind = legs.stated_wind + complex(*terms.usual_wind)
    flown_in = fleet_kt * np.exp(faster), usual_wind + terms.day_wind.view(np.complex128)[legs.day]
    aloft = aloft_min(legs, *flown_in)
    fitted = overhead_min + terms.overhead + aloft + ROUNDING_MIN + terms.route[legs.route]

    # A typical aircraft on a typical day, as in marginal quasi-likelihood.
    plainly_faster = faster**3 / (faster**2 + _PLAINLY_DIFFERENT**2)
    typical = fleet_kt * np.exp(plainly_faster), usual_wind
    return Linearised(fitted, _jacobian(legs, terms, *flown_in), _jacobian(legs, terms, *typical))


def _jacobian(legs: Legs, terms: _Terms, airspeed_kt: Floats, wind: Winds) -> sparse.csr_array:
    aloft, ones = aloft_min(legs, airspeed_kt, wind), np.ones(len(legs))
    by_speed = (aloft_min(legs, airspeed_kt * (1 + _NUDGE), wind) - aloft) / _NUDGE
    by_north = (aloft_min(legs, airspeed_kt, wind + _NUDGE) - aloft) / _NUDGE
    by_east = (aloft_min(legs, airspeed_kt, wind + 1j * _NUDGE) - aloft) / _NUDGE
    first = _Terms(*np.cumsum([0, *map(len, terms[:-1])]))
    columns, slopes = zip(
        (first.overhead, ones),
        (first.fleet_speed, by_speed),
        (first.model_speed + legs.models[legs.airframe], by_speed),
        (first.own_speed + legs.airframe, by_speed),
        (first.usual_wind, by_north),
        (first.usual_wind + 1, by_east),
        (first.day_wind + 2 * legs.day, by_north),
        (first.day_wind + 2 * legs.day + 1, by_east),
        (first.route + legs.route, ones),
        strict=True,
    )
    indices = np.column_stack(np.broadcast_arrays(*columns)).ravel()
    row_starts = len(columns) * np.arange(len(legs) + 1)
    shape = len(legs), sum(map(len, terms))
    return sparse.csr_array((np.column_stack(slopes).ravel(), indices, row_starts), shape)
