from dataclasses import replace
from random import Random

import numpy as np
import pytest

import engine
from simulations.calibration.held_out import folds_of_flights
from simulations.calibration.invoices import fit_invoices
from simulations.calibration.legs import tabulate
from tests.flown import CODES, PRESENT, fly

DAY = engine.parse_day(PRESENT)
TRUE = {
    "P1": {"cost_per_hour": 2100},
    "P2": {"cost_per_hour": 900, "cost_per_nm": 5, "landing_cost": 200},
    "H1": {"cost_per_hour": 3000, "callout_cost": 800, "advanced_extra_per_hour": 500},
}


def billed(flights, noise=0.005, fees=None):
    random, called_out = Random(1), set()
    for flight, nm in zip(flights, tabulate(flights, None).nm, strict=True):
        hours, advanced = flight.minutes / 60, random.random() < 0.3
        amounts = {
            "cost_per_hour": hours,
            "cost_per_nm": nm,
            "landing_cost": 1,
            "callout_cost": (flight.date, flight.aircraft) not in called_out,
            "advanced_extra_per_hour": hours * advanced,
        }
        called_out.add((flight.date, flight.aircraft))
        cost = sum(rate * amounts[name] for name, rate in TRUE[flight.aircraft].items())
        cost += (fees or {}).get(flight.destination.code, 0)
        yield replace(flight, cost=cost * random.gauss(1, noise), advanced=advanced)


def fitted(flights):
    legs = tabulate(flights, DAY)
    return fit_invoices(flights, legs, DAY, np.ones(len(legs), bool), folds_of_flights(legs, 1))


def test_each_contract_and_an_airports_fee_are_found_and_the_wrong_invoices_named():
    flights = list(billed(fly(), fees={"CYOW": 400}))
    for at, factor in {3: 10, 100: 1.2, 250: 0.5}.items():
        flights[at] = replace(flights[at], cost=flights[at].cost * factor)
    fit = fitted(flights)
    for airframe, true in enumerate(TRUE.values()):
        found = {name: rate.mean for name, rate in fit.rates[airframe].charges.items()}
        assert found == pytest.approx(true, rel=0.06)
        assert not fit.rates[airframe].confounded
    assert fit.fees == pytest.approx({"CYOW": 400}, rel=0.05)
    assert {doubt.flight.place for doubt in fit.doubts} == {"row 5", "row 102", "row 252"}
    assert (fit.minimums, fit.held_out.mean < fit.present.mean / 10) == ({}, True)


def test_noisy_invoices_of_one_route_cannot_tell_miles_from_hours_or_landings():
    flights = [f for f in fly(codes=CODES[:2], days=4) if f.aircraft == "P1"]
    rates = fitted(list(billed(flights, noise=0.15))).rates[0]
    assert list(rates.charges) == ["cost_per_hour"]
    assert ("cost_per_hour", "cost_per_nm") in rates.confounded


def test_a_daily_minimum_is_found_and_does_not_bend_the_rate():
    flights = fly(days=60, legs=1, speeds={"P1": 265})
    fit = fitted([replace(f, cost=max(2500, 35 * f.minutes)) for f in flights])
    assert fit.minimums == {0: 2500}
    assert fit.rates[0].charges["cost_per_hour"].mean == pytest.approx(2100)
    assert fit.doubts == []
