"""Calibration from end to end: fit, propose, and test on what was not fitted."""

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from engine import Day, InputError
from simulations.calibration.ground import GroundFit, fit_ground
from simulations.calibration.held_out import (
    FOLDS,
    Predictions,
    Score,
    folds_of_days,
    folds_of_flights,
    predict,
    score,
)
from simulations.calibration.invoices import InvoiceFit, fit_invoices
from simulations.calibration.legs import Ints, Legs, Mask, tabulate
from simulations.calibration.records import Doubt, Records
from simulations.calibration.settings import (
    FASTEST_KT,
    Proposal,
    Settings,
    present_settings,
    propose,
)
from simulations.calibration.spread import measure_spread
from simulations.calibration.times import TimeFit

TASKS = 2 * FOLDS
"""How many can run at once."""

_DOUBTED_SCALES, _DOUBTED_SHARE, _DOUBTED_MIN = 6, 0.15, 5
_IMPOSSIBLE_FACTOR = 2


@dataclass(frozen=True)
class Findings:
    records: Records
    day: Day | None
    """The present settings. With none, they are the defaults."""
    legs: Legs
    present: Settings
    proposal: Proposal
    doubts: list[Doubt]
    """Flights that are far from the fit, the farthest first."""
    impossible: Mask
    """Of those, the ones at over twice or under half of its time. No score counts them."""
    predictions: Predictions
    """Each flight's, from a fit that it was held out of."""
    held_out: Score
    held_out_with_impossible: Score
    unseen_days: Score
    ground: GroundFit
    invoices: InvoiceFit
    spread: dict[str, float]


def calibrate(records: Records, day: Day | None, seed: int, executor: Executor) -> Findings:
    legs = tabulate(records.flights, day)
    _check_units(legs)
    present = present_settings(legs, day)
    folds = folds_of_flights(legs, seed)
    same_days = _cross_validated(legs, present, folds, executor)
    unseen_days = _cross_validated(legs, present, folds_of_days(legs), executor)
    proposal = propose(legs, present)
    expected = proposal.fit.minutes(legs)
    doubted, impossible = _doubted(legs, proposal.fit)
    farthest = sorted(np.flatnonzero(doubted), key=lambda at: -abs(legs.minutes[at] - expected[at]))
    ground = fit_ground(records.stays, day)
    measured = ~doubted & ~np.isnan(unseen_days.proposed)
    return Findings(
        records=records,
        day=day,
        legs=legs,
        present=present,
        proposal=proposal,
        doubts=[Doubt(records.flights[at], legs.minutes[at], expected[at]) for at in farthest],
        impossible=impossible,
        predictions=same_days,
        held_out=score(legs, same_days, ~impossible),
        held_out_with_impossible=score(legs, same_days, np.ones(len(legs), np.bool_)),
        unseen_days=score(legs, unseen_days, ~impossible),
        ground=ground,
        invoices=fit_invoices(records.flights, legs, day, ~doubted, folds),
        spread=measure_spread(legs.only(measured), unseen_days.proposed[measured], ground.sd_min),
    )


def _check_units(legs: Legs) -> None:
    if (speed_kt := np.median(60 * legs.nm / legs.minutes)) > FASTEST_KT:
        message = f"the flights would have made {speed_kt:,.0f} kt. If their times are in hours"
        raise InputError.at("", f'{message}, head the column "hours"')


def _cross_validated(legs: Legs, present: Settings, folds: Ints, executor: Executor) -> Predictions:
    """NaN throughout, if holding any flight out would leave none to fit."""
    masks = [folds == fold for fold in np.unique(folds)] if np.ptp(folds) else []
    tasks = [executor.submit(predict, legs, present, mask) for mask in masks]
    minutes = np.full((len(Predictions._fields), len(legs)), np.nan)
    for mask, task in zip(masks, tasks, strict=True):
        minutes[:, mask] = task.result()
    return Predictions(*minutes)


def _doubted(legs: Legs, fit: TimeFit) -> tuple[Mask, Mask]:
    """The flights that are far from the fit, and those among them that cannot be right."""
    expected = np.maximum(fit.minutes(legs), 1)
    allowed = np.maximum(_DOUBTED_SCALES * fit.scale_min, _DOUBTED_SHARE * expected)
    doubted = np.abs(legs.minutes - expected) > np.maximum(allowed, _DOUBTED_MIN)
    return doubted, doubted & (np.abs(np.log(legs.minutes / expected)) > np.log(_IMPOSSIBLE_FACTOR))
