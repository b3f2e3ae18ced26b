"""The error on flights that were not fitted, by cross-validation."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.model.wind_field import Floats
from simulations.calibration.legs import Ints, Legs, Mask
from simulations.calibration.settings import Settings, propose
from simulations.reporting.intervals import Estimate, ratio_of_totals

FOLDS = 5


class Predictions(NamedTuple):
    """Minutes for each flight. All but the first are in the wind that was fitted without it."""

    present: Floats
    """In the wind that its day stated: what was planned."""
    present_in_wind: Floats
    proposed: Floats
    fit: Floats
    """With every route's extra minutes on top of the wind, which no setting can express."""


@dataclass(frozen=True)
class Score:
    """Mean absolute errors, with 95% intervals that take each day as one observation."""

    flights: int
    present: Estimate
    present_in_wind: Estimate
    proposed: Estimate
    fit: Estimate
    gain: Estimate
    """`present_in_wind` less `proposed`, on the same flights."""


def folds_of_flights(legs: Legs, seed: int) -> Ints:
    """Each day's flights are dealt out at random, so that the others show its wind."""
    order = np.lexsort((np.random.default_rng(seed).random(len(legs)), legs.day))
    return np.argsort(order) % FOLDS


def folds_of_days(legs: Legs) -> Ints:
    """Runs of consecutive days, since one day's weather resembles the next's."""
    return legs.day * min(FOLDS, legs.days) // legs.days


def predict(legs: Legs, present: Settings, held_out: Mask) -> Predictions:
    """For the held-out flights, from the others alone."""
    known, unknown = legs.only(~held_out), legs.only(held_out)
    proposal = propose(known, present)
    fit = proposal.fit
    stated, wind = unknown.stated_wind, fit.wind(unknown)
    return Predictions(
        present.completed(known, known.stated_wind).minutes(unknown, stated),
        present.completed(known, fit.wind(known)).minutes(unknown, wind),
        proposal.settings.minutes(unknown, wind),
        fit.minutes(unknown),
    )


def score(legs: Legs, predictions: Predictions, counted: Mask) -> Score:
    counted = counted & ~np.isnan(predictions.fit)
    errors = Predictions(*(np.abs(each - legs.minutes)[counted] for each in predictions))
    gains, days = errors.present_in_wind - errors.proposed, legs.day[counted]
    return Score(int(counted.sum()), *(mean_by_day(each, days) for each in (*errors, gains)))


def mean_by_day(values: Floats, days: Ints) -> Estimate:
    """The mean of all values. Those of one day share its weather, so the margin counts days."""
    day = np.unique(days, return_inverse=True)[1]
    return ratio_of_totals(np.bincount(day, values).tolist(), np.bincount(day).tolist())
