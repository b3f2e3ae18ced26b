"""One airframe's rates, from its invoices: the fewest of the engine's charges that explain them."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from engine.model.wind_field import Floats
from simulations.calibration.legs import Mask
from simulations.calibration.regression import MAD_TO_SD
from simulations.reporting.intervals import Estimate

CHARGES = HOURLY, BY_DISTANCE, LANDING, CALLOUT, ADVANCED = (
    "cost_per_hour",
    "cost_per_nm",
    "landing_cost",
    "callout_cost",
    "advanced_extra_per_hour",
)
FEWEST_INVOICES = 8

_LEAST_SCALE = 0.001
"""Errors are shares of the expected cost."""
_STANDS_OUT_SD, _STANDS_OUT_SHARE = 4.5, 0.05
_REWEIGHTINGS = 25
_TOO_CLOSE = 6
"""Scores nearer than this are no strong evidence for either set of charges."""
_RIVALS = (HOURLY, BY_DISTANCE), (LANDING, CALLOUT)


@dataclass(frozen=True)
class Rates:
    charges: Mapping[str, Estimate]
    """Those that the invoices show."""
    scale: float
    confounded: tuple[tuple[str, str], ...]
    """Pairs of charges that explain the invoices about equally well."""

    def costs(self, amounts: Floats) -> Floats:
        """`amounts` has a column for each of `CHARGES`: hours, miles, landings and so on."""
        return amounts @ [self.charges.get(name, Estimate(0, 0)).mean or 0 for name in CHARGES]


class _Trial(NamedTuple):
    score: float
    """Schwarz's criterion. Lower is better."""
    favoured_score: float
    """The same, with today's charges favoured."""
    charges: dict[str, Estimate]
    scale: float


def fit_rates(amounts: Floats, costs: Floats, charged: Collection[str]) -> Rates:
    """`charged` names the charges of today, which need less evidence than a new one."""
    expected, scale = _robust_costs(amounts, costs)
    sound = ~stands_out(costs, expected, scale)
    weighted = amounts[sound] / expected[sound, None], costs[sound] / expected[sound]
    trials = list(_trials(*weighted, charged))
    best = min(trials, key=lambda trial: trial.favoured_score)
    close = [trial.charges for trial in trials if trial.score < best.score + _TOO_CLOSE]
    confounded = tuple(
        pair
        for pair in _RIVALS
        for one, other in [pair if pair[0] in best.charges else pair[::-1]]
        if one in best.charges and any(one not in rival and other in rival for rival in close)
    )
    return Rates(best.charges, best.scale, confounded)


def stands_out(costs: Floats, expected: Floats, scale: float | Floats) -> Mask:
    allowed = np.maximum(_STANDS_OUT_SD * scale, _STANDS_OUT_SHARE)
    return np.asarray(np.abs(costs - expected) > allowed * expected)


def _robust_costs(amounts: Floats, costs: Floats) -> tuple[Floats, float]:
    """With every charge allowed, and Cauchy's loss."""
    typical = max(float(np.median(costs)), 1)
    roots = 1 / np.maximum(costs, typical)
    for _ in range(_REWEIGHTINGS):
        rates = nnls(amounts * roots[:, None], costs * roots)[0]
        expected = np.maximum(amounts @ rates, typical / 100)
        errors = np.abs(costs / expected - 1)
        # As many invoices as there are rates can be fitted exactly, and say nothing of the error.
        free = np.sort(errors)[np.count_nonzero(rates) :]
        scale = max(MAD_TO_SD * float(np.median(free)), _LEAST_SCALE)
        roots = 1 / (expected * np.hypot(1, errors / (2 * scale)))
    return expected, scale


def _trials(amounts: Floats, costs: Floats, charged: Collection[str]) -> Iterator[_Trial]:
    """One for each set of charges."""
    count = len(costs)
    for size in range(1, min(len(CHARGES), max(1, count - 3)) + 1):
        for columns in combinations(range(len(CHARGES)), size):
            chosen, names = amounts[:, columns], [CHARGES[column] for column in columns]
            rates, distance = nnls(chosen, costs)
            if size > 1 and not rates.all():
                continue
            scale = max(distance / max(1, count - size) ** 0.5, _LEAST_SCALE)
            margins = 2 * scale * np.sqrt(np.diag(np.linalg.pinv(chosen.T @ chosen)))
            penalties = size, sum(0.5 if name in charged else 2 for name in names)
            score, favoured = (2 * count * np.log(scale) + p * np.log(count) for p in penalties)
            found = map(Estimate, rates.tolist(), margins.tolist())
            yield _Trial(score, favoured, dict(zip(names, found, strict=True)), scale)
