"""Turnarounds, from the stays between legs. A median is moved by no stay that was kept long."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine import Day
from engine.model.airports import Airport
from engine.model.day import Rules
from simulations.calibration.records import Stay
from simulations.calibration.regression import MAD_TO_SD

FEWEST_STAYS = 8

_LONGEST_STAY_MIN = 180
"""A longer one is a wait for work."""
_LEAST_DIFFERENCE_MIN = 5


class Turnaround(NamedTuple):
    stays: int
    median_min: float
    low_min: float
    """With `high_min`, a 95% interval for the median."""
    high_min: float
    present_min: int
    proposed_min: int


@dataclass(frozen=True)
class GroundFit:
    rule: Turnaround | None
    airports: Mapping[Airport, Turnaround]
    """Those that have a turnaround of their own, or should."""
    sd_min: float | None
    """Of a stay, about its turnaround."""


def fit_ground(stays: Sequence[Stay], day: Day | None) -> GroundFit:
    listed = {airport.code: airport for airport in (day.airports if day else ())}
    own = {code: a.turnaround_min for code, a in listed.items() if a.turnaround_min is not None}
    present = (day.rules if day else Rules()).turnaround_min
    stays = [stay for stay in stays if stay.minutes <= _LONGEST_STAY_MIN]
    by_code = defaultdict(list)
    for stay in stays:
        by_code[stay.airport.code].append(stay.minutes)

    def by_the_rule(*, but: Mapping[str, object]) -> Turnaround | None:
        minutes = [stay.minutes for stay in stays if stay.airport.code not in but]
        return _turnaround(minutes, present) if minutes else None

    usual = by_the_rule(but=own)
    apart = {
        code: found
        for code, minutes in by_code.items()
        for found in [_turnaround(minutes, own.get(code, present))]
        if code in own or (usual and _differs(found, usual.median_min))
    }
    rule = by_the_rule(but=apart)
    medians = (apart.get(stay.airport.code, rule) for stay in stays)
    errors = [abs(s.minutes - m.median_min) for s, m in zip(stays, medians, strict=True) if m]
    sd_min = MAD_TO_SD * float(np.median(errors)) if len(errors) >= FEWEST_STAYS else None
    places = {stay.airport.code: stay.airport for stay in stays}
    return GroundFit(rule, {places[code]: found for code, found in apart.items()}, sd_min)


def _turnaround(minutes: Sequence[float], present_min: int) -> Turnaround:
    ordered, count = sorted(minutes), len(minutes)
    # The number of stays below the true median is binomial.
    rank = max(0, round(count / 2 - 0.98 * count**0.5) - 1)
    low, median, high = ordered[rank], float(np.median(ordered)), ordered[-1 - rank]
    unchanged = count < FEWEST_STAYS or low <= present_min <= high
    return Turnaround(
        count, median, low, high, present_min, present_min if unchanged else round(median)
    )


def _differs(found: Turnaround, usual_min: float) -> bool:
    """Many airports are tried, so its whole interval must lie well away from the others' median."""
    gap_min = max(found.low_min - usual_min, usual_min - found.high_min)
    return found.stays >= FEWEST_STAYS and gap_min >= _LEAST_DIFFERENCE_MIN
