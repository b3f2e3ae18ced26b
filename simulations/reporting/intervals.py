"""Means with 95% intervals, from Student's t."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

import numpy as np


@dataclass(frozen=True)
class Estimate:
    mean: float | None
    margin: float | None
    """Half the 95% interval. One day gives none."""

    def text(self, decimals: int, sign: str = "+") -> str:
        if self.mean is None:
            return "–"
        margin = "" if self.margin is None else f" ± {self.margin:,.{decimals}f}"
        return f"{self.mean:{sign}z,.{decimals}f}{margin}".replace("-", "−")


def estimate(values: Sequence[float]) -> Estimate:
    if len(values) < 2:
        return Estimate(values[0] if values else None, None)
    return Estimate(fmean(values), _t_975(len(values) - 1) * stdev(values) / len(values) ** 0.5)


def saving_pct(costs: Sequence[float], baseline: Sequence[float]) -> Estimate:
    """A ratio of paired totals, so that a small day weighs little. The margin is to first order."""
    if not sum(baseline):
        return Estimate(None, None)
    ratio = sum(costs) / sum(baseline)
    scatter = [(c - ratio * b) / fmean(baseline) for c, b in zip(costs, baseline, strict=True)]
    return Estimate(100 * (1 - ratio), estimate([100 * share for share in scatter]).margin)


def _t_975(freedom: int) -> float:
    # With t = √freedom × tan(angle), the density is in proportion to cos(angle) ** (freedom − 1).
    edges = np.linspace(0, np.pi / 2, 100_001)
    mass = np.cumsum(np.cos((edges[:-1] + edges[1:]) / 2) ** (freedom - 1))
    return float(freedom**0.5 * np.tan(np.interp(0.95 * mass[-1], mass, edges[1:])))
