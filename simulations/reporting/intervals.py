"""Means with 95% intervals, from Student's t."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev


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
    # SciPy is slow to import, and commands that need no interval load this module too.
    from scipy.special import stdtrit

    t = float(stdtrit(len(values) - 1, 0.975))
    return Estimate(fmean(values), t * stdev(values) / len(values) ** 0.5)


def ratio_of_totals(parts: Sequence[float], wholes: Sequence[float]) -> Estimate:
    """Each pair is one day's, so that a small day weighs little. The margin is to first order."""
    if not sum(wholes):
        return Estimate(None, None)
    ratio, mean_whole = sum(parts) / sum(wholes), fmean(wholes)
    scatter = [(p - ratio * w) / mean_whole for p, w in zip(parts, wholes, strict=True)]
    return Estimate(ratio, estimate(scatter).margin)


def saving_pct(costs: Sequence[float], baseline: Sequence[float]) -> Estimate:
    savings = [100 * (before - after) for after, before in zip(costs, baseline, strict=True)]
    return ratio_of_totals(savings, baseline)
