"""The fleet's invoices: each airframe's rates and daily minimum, and each airport's fee."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine import Day
from engine.model.day import Aircraft
from engine.model.wind_field import Floats
from simulations.calibration.held_out import mean_by_day
from simulations.calibration.legs import Ints, Legs, Mask, groups
from simulations.calibration.rates import (
    CHARGES,
    FEWEST_INVOICES,
    HOURLY,
    Rates,
    fit_rates,
    stands_out,
)
from simulations.calibration.records import Doubt, Flight
from simulations.calibration.regression import MAD_TO_SD
from simulations.reporting.intervals import Estimate

_FEE_ROUNDS = 6
_FEWEST_LANDINGS = 5
_LEAST_FEE_SHARE = 0.01
_FEWEST_MINIMUM_DAYS = 3


@dataclass(frozen=True)
class InvoiceFit:
    invoices: Ints
    """How many each airframe has."""
    rates: Mapping[int, Rates]
    """By airframe, for those with enough."""
    minimums: Mapping[int, float]
    """By airframe."""
    fees: Mapping[str, float]
    """By airport, where the invoices show another than today's."""
    expected: Floats
    """For each flight. NaN for one that is not judged."""
    doubts: list[Doubt]
    held_out: Estimate
    """The mean error of an invoice that was not fitted, and does not stand out."""
    present: Estimate
    """The same under today's rates, if every airframe has some."""


def present_rates(aircraft: Aircraft) -> dict[str, float]:
    hourly = aircraft.fuel_cost_per_hour + aircraft.charter_cost_per_hour
    extra = aircraft.advanced_charter_cost_per_hour - aircraft.charter_cost_per_hour
    rates = hourly, aircraft.cost_per_nm, aircraft.landing_cost, aircraft.callout_cost, extra
    return dict(zip(CHARGES, rates, strict=True))


def fit_invoices(
    flights: Sequence[Flight], legs: Legs, day: Day | None, timed: Mask, folds: Ints
) -> InvoiceFit:
    """`timed` marks the flights whose minutes are believed. The others' invoices are not judged."""
    ledger = _Ledger(flights, legs, day)
    usable = timed & ~np.isnan(ledger.costs)
    rates, minimums, fees = ledger.fit(usable)
    judged = usable & ~ledger.topped_up(minimums)
    expected = np.where(judged, ledger.expected(rates, fees), np.nan)
    scales = np.array([rates[a].scale if a in rates else np.nan for a in legs.airframe])
    odd = stands_out(ledger.costs, expected, scales)

    unseen = np.full(len(legs), np.nan)
    for fold in np.unique(folds[usable]):
        known_rates, _, known_fees = ledger.fit(usable & (folds != fold))
        unseen[folds == fold] = ledger.expected(known_rates, known_fees)[folds == fold]
    scored = judged & ~odd & ~np.isnan(unseen)
    errors = [np.abs(each - ledger.costs)[scored] for each in (unseen, ledger.at_present())]
    held_out, present = (
        Estimate(None, None) if np.isnan(each).any() else mean_by_day(each, legs.day[scored])
        for each in errors
    )
    places = np.flatnonzero(odd).tolist()
    doubts = [Doubt(flights[at], ledger.costs[at], expected[at]) for at in places]
    return InvoiceFit(
        invoices=legs.only(~np.isnan(ledger.costs)).flights,
        rates=rates,
        minimums=minimums,
        fees={ledger.airports[at]: float(fees[at]) for at in np.flatnonzero(fees != ledger.fees)},
        expected=expected,
        doubts=sorted(doubts, key=lambda doubt: -abs(doubt.given - doubt.expected)),
        held_out=held_out,
        present=present,
    )


class _Ledger:
    """A call-out is looked for on the first row of each aircraft's day."""

    def __init__(self, flights: Sequence[Flight], legs: Legs, day: Day | None) -> None:
        self._legs = legs
        self._present = [present_rates(a.shifts[0]) if a.shifts else {} for a in legs.airframes]
        duties = [f"{flight.date} {flight.aircraft}" for flight in flights]
        _, firsts, self._duty = np.unique(duties, return_index=True, return_inverse=True)
        airports, self._airport = np.unique(
            [f.destination.code for f in flights], return_inverse=True
        )
        listed = {airport.code: airport.landing_cost for airport in (day.airports if day else ())}
        self.airports: list[str] = airports.tolist()
        self.fees = np.array([listed.get(code, 0) for code in self.airports], np.float64)
        self.costs = np.array([np.nan if f.cost is None else f.cost for f in flights], np.float64)
        hours, is_first = legs.minutes / 60, np.isin(np.arange(len(legs)), firsts)
        advanced = hours * [flight.advanced for flight in flights]
        self._amounts = np.column_stack([hours, legs.nm, np.ones(len(legs)), is_first, advanced])
        self._by_airframe = groups(legs.airframe, len(legs.airframes))

    def fit(self, known: Mask) -> tuple[dict[int, Rates], dict[int, float], Floats]:
        """Rates and airports' fees are each fitted to what the other leaves, in turn."""
        found = (self._minimum(own[known[own]]) for own in self._by_airframe)
        minimums = {airframe: minimum for airframe, minimum in enumerate(found) if minimum}
        known, fees = known & ~self.topped_up(minimums, known), self.fees
        for _ in range(_FEE_ROUNDS):
            rates = self._rates(known, fees)
            before, fees = fees, self._fees(known, rates)
            if np.array_equal(before, fees):
                break
        return rates, minimums, fees

    def topped_up(self, minimums: Mapping[int, float], known: Mask | None = None) -> Mask:
        """The flights of the days that cost the minimum, which say nothing of any rate."""
        costs = np.nan_to_num(self.costs if known is None else self.costs * known)
        totals = np.round(np.bincount(self._duty, costs))[self._duty]
        return np.asarray(totals == [minimums.get(a, np.nan) for a in self._legs.airframe])

    def expected(self, rates: Mapping[int, Rates], fees: Floats) -> Floats:
        costs = np.full(len(self.costs), np.nan)
        for airframe, own_rates in rates.items():
            own = self._by_airframe[airframe]
            costs[own] = own_rates.costs(self._amounts[own])
        return np.asarray(costs + fees[self._airport])

    def at_present(self) -> Floats:
        rates = np.array([[own.get(name, np.nan) for name in CHARGES] for own in self._present])
        costs = np.sum(self._amounts * rates[self._legs.airframe], axis=1)
        return np.asarray(costs + self.fees[self._airport])

    def _rates(self, known: Mask, fees: Floats) -> dict[int, Rates]:
        costs, rates = self.costs - fees[self._airport], {}
        for airframe, flights in enumerate(self._by_airframe):
            if len(own := flights[known[flights]]) >= FEWEST_INVOICES:
                charged = [name for name, rate in self._present[airframe].items() if rate]
                rates[airframe] = fit_rates(self._amounts[own], costs[own], charged or [HOURLY])
        return rates

    def _fees(self, known: Mask, rates: Mapping[int, Rates]) -> Floats:
        excess, fees = self.costs - self.expected(rates, self.fees), self.fees.copy()
        known = known & ~np.isnan(excess)
        for airport, flights in enumerate(groups(self._airport, len(fees))):
            if len(own := flights[known[flights]]) >= _FEWEST_LANDINGS:
                median = np.median(excess[own])
                scatter = MAD_TO_SD * np.median(np.abs(excess[own] - median))
                # Many airports are tried, and a few landings measure their own scatter poorly.
                chance = (5 + 50 / len(own)) * scatter / len(own) ** 0.5
                if abs(median) > max(chance, _LEAST_FEE_SHARE * np.median(self.costs[own])):
                    fees[airport] = max(0, round(fees[airport] + median))
        return fees

    def _minimum(self, own: Ints) -> float | None:
        """The lowest total of a day, if days of quite different lengths came to just that."""
        if not len(own):
            return None
        duty = np.unique(self._duty[own], return_inverse=True)[1]
        totals = np.round(np.bincount(duty, self.costs[own]))
        [(total, days)] = Counter(sorted(totals.tolist())).most_common(1)
        lengths = (np.bincount(duty, each[own]) for each in (self._legs.minutes, self._legs.nm))
        differ = all(np.ptp(each[totals == total]) > 0.1 * np.median(each) for each in lengths)
        is_lowest = np.sum(totals < total) <= 0.05 * len(totals)
        return float(total) if days >= _FEWEST_MINIMUM_DAYS and differ and is_lowest else None
