"""How far flights and stays stray from the plan, as `risk` and the study take it."""

import numpy as np
from scipy.optimize import nnls

from engine.model.wind_field import Floats
from simulations.calibration.legs import Legs

_FEWEST_FLIGHTS = 20
_MOST_PCT, _MOST_MIN = 50, 120


def measure_spread(legs: Legs, planned: Floats, ground_sd_min: float | None) -> dict[str, float]:
    """Standard deviations. What the data cannot give is left out, and so keeps its default."""
    spread = {} if ground_sd_min is None else {"ground_min": min(ground_sd_min, _MOST_MIN)}
    if len(legs) >= _FEWEST_FLIGHTS:
        shares = legs.minutes / planned - 1
        shared = _shared_by_a_day(shares, legs)
        terms = np.column_stack([1 / planned**2, np.ones(len(legs))])
        fixed, proportional = nnls(terms, shares**2 - shared)[0]
        spread |= {
            "flight_pct": min(100 * proportional**0.5, _MOST_PCT),
            "flight_min": min(fixed**0.5, _MOST_MIN),
            "day_pct": min(100 * shared**0.5, _MOST_PCT),
        }
    return {name: round(float(value), 1) for name, value in spread.items()}


def _shared_by_a_day(errors: Floats, legs: Legs) -> float:
    """The mean product of the errors of two flights on one day."""
    counts = np.bincount(legs.day)
    products = np.sum(np.bincount(legs.day, errors) ** 2) - np.sum(errors**2)
    return max(0.0, float(products / max(1, np.sum(counts * (counts - 1)))))
