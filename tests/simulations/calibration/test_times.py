from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.legs.travel import Travel
from simulations.calibration.change import proposed_change
from simulations.calibration.held_out import FOLDS, folds_of_days, folds_of_flights, predict
from simulations.calibration.legs import tabulate
from simulations.calibration.records import Flight
from simulations.calibration.settings import present_settings, propose
from simulations.calibration.spread import measure_spread
from simulations.calibration.times import fit_times
from simulations.calibration.words import cautions, verdict
from tests.flown import CODES, OVERHEAD_MIN, PRESENT, SPEEDS, findings_of, fly, ontario

SLOW_ROUTE = "CYQT", "CYXL"
TYPED = {7: lambda minutes: minutes * 10, 60: lambda minutes: minutes // 10, 200: lambda m: m + 60}


@pytest.fixture(scope="module")
def findings():
    flights = fly(codes=CODES[:6], extra={SLOW_ROUTE: 20})
    for at, slip in TYPED.items():
        flights[at] = replace(flights[at], minutes=slip(flights[at].minutes))
    return findings_of(flights)


def proposal_for(flights, present=PRESENT):
    day = engine.parse_day(present)
    legs = tabulate(flights, day)
    return propose(legs, present_settings(legs, day))


def test_settings_time_every_leg_exactly_as_the_engine_does():
    known = [{"from": "CYQT", "to": "CYXL", "minutes": 77}]
    known.append(known[0] | {"aircraft": "H1", "minutes": 99})
    wind = {"from_deg": 305, "speed_kt": 70}
    day = engine.parse_day(ontario(SPEEDS, wind=wind, flight_times=known))
    travel = Travel(day)
    flights = [
        Flight("", day.date, plane.id, a, b, travel.flight_min(plane, a.code, b.code))
        for plane in day.aircraft
        for a in day.airports
        for b in day.airports
        if a != b
    ]
    legs = tabulate(flights, day)
    planned = present_settings(legs, day).minutes(legs, 70 * np.exp(1j * np.radians(305)))
    assert planned.tolist() == legs.minutes.tolist()


def test_the_true_settings_are_found_through_wind_noise_and_typing_errors(findings):
    change = proposed_change(findings)
    assert change.rules == {"leg_overhead_min": OVERHEAD_MIN}
    speeds = {id: values["airspeed_kt"] for id, values in change.aircraft.items()}
    assert speeds == pytest.approx(SPEEDS, rel=0.01)
    free = findings.proposal.free
    assert (np.abs(free.airspeed_kt - [*SPEEDS.values()]) < free.airspeed_margin).all()


def test_the_mistyped_rows_are_named_and_no_others(findings):
    assert {doubt.flight.place for doubt in findings.doubts} == {f"row {at + 2}" for at in TYPED}


def test_only_the_route_that_differs_gets_a_known_time_and_with_a_warning(findings):
    times = proposed_change(findings).flight_times
    assert [(t["from"], t["to"], t["aircraft"]) for t in times] == [
        (*SLOW_ROUTE, id) for id in SPEEDS
    ]
    true = engine.parse_day(ontario(SPEEDS, rules={"leg_overhead_min": OVERHEAD_MIN}))
    in_calm_air = Travel(true).flight_min(true.aircraft[0], *SLOW_ROUTE)
    assert times[0]["minutes"] == pytest.approx(in_calm_air + 20, abs=3)
    changed = engine.parse_day(proposed_change(findings).applied_to(findings.day))
    assert Travel(changed).flight_min(changed.aircraft[0], *SLOW_ROUTE) == times[0]["minutes"]
    assert any("replaces the wind" in caution for caution in cautions(findings))


def test_the_held_out_error_nears_the_noise_and_is_worse_on_unseen_days(findings):
    noise = 2 * (2 / np.pi) ** 0.5
    assert noise < findings.held_out.fit.mean < 1.6 * noise
    assert findings.held_out.proposed.mean < findings.held_out.present_in_wind.mean / 2
    assert findings.unseen_days.fit.mean > 2 * findings.held_out.fit.mean
    assert findings.held_out_with_impossible.flights == findings.held_out.flights + 2 == 360
    assert verdict(findings).startswith("The change makes")


@pytest.mark.parametrize("seed", [2, 15, 20, 29])
def test_the_wind_of_a_day_with_few_flights_does_not_run_away(seed):
    flights = fly(seed, codes=CODES[:6], extra={SLOW_ROUTE: 20})
    legs = tabulate(flights, engine.parse_day(PRESENT))
    folds = folds_of_flights(legs, 1)
    for fold in range(FOLDS):
        fit = fit_times(legs.only(folds != fold), OVERHEAD_MIN, hold_overhead=True)
        assert np.abs(fit.minutes(legs) - legs.minutes)[folds == fold].mean() < 3


def test_a_held_out_flights_time_has_no_effect_on_any_prediction():
    legs = tabulate(fly(days=10), None)
    present = present_settings(legs, None)
    for folds in (folds_of_flights(legs, 1), folds_of_days(legs)):
        held_out = folds == 2
        altered = replace(legs, minutes=legs.minutes + 7 * held_out)
        assert np.array_equal(predict(legs, present, held_out), predict(altered, present, held_out))
    assert set(legs.day[held_out]).isdisjoint(legs.day[~held_out])


def test_legs_of_one_length_leave_the_overhead_alone():
    proposal = proposal_for(fly(codes=CODES[:2]))
    assert (proposal.overhead_is_known, proposal.settings.overhead_min) == (False, 10)


def test_an_aircraft_with_few_flights_keeps_its_airspeed():
    flights = fly(days=10)
    flights = [f for f in flights if f.aircraft != "H1"] + flights[-3:]
    proposal = proposal_for(flights)
    assert proposal.airspeed_is_known == [True, True, False]
    assert proposal.settings.airspeed_kt[-1] == 150


def test_settings_that_are_right_are_left_alone():
    right = ontario(SPEEDS, rules={"leg_overhead_min": OVERHEAD_MIN})
    proposal = proposal_for(fly(noise_min=1), right)
    assert proposal.settings.airspeed_kt.tolist() == [*SPEEDS.values()]
    assert (proposal.settings.overhead_min, proposal.known_times) == (OVERHEAD_MIN, {})


def test_the_spread_tells_a_legs_own_error_from_its_days():
    legs, random = tabulate(fly(days=300, noise_min=0), None), np.random.default_rng(1)
    shares = random.normal(0, 0.05, len(legs)) + random.normal(0, 0.03, legs.days)[legs.day]
    flown = replace(legs, minutes=legs.minutes * (1 + shares) + random.normal(0, 3, len(legs)))
    true = {"flight_pct": 5, "flight_min": 3, "day_pct": 3}
    assert measure_spread(flown, legs.minutes, None) == pytest.approx(true, rel=0.15)
