"""Days on which the right hedge, or that there is none, can be seen by hand."""

import time

import numpy as np
import pytest

from engine import Budget, open_day, parse_day
from engine.risk.choice import choose_hedges
from engine.risk.racing import Gain
from engine.risk.spread import PUNCTUAL, Spread
from tests.reading import dear_aircraft, tight_day
from tests.worlds import aircraft, closure, day, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def choice(document, spread=PUNCTUAL, seconds=3600):
    return choose_hedges(open_day(parse_day(document)), spread, 1, Budget(seconds, time.time), 300)


def prices(chosen):
    return {hedge.kind: hedge.price for hedge in chosen.hedges}


def foggy_day(probability):
    """P1 would land in the fog, which outlasts the deadline. P2 is in and out before it."""
    fog = closure("C", "09:30", "12:00") | {"probability": probability}
    return tight_day(risks=[fog], requests=[request(dropoff_before="11:00")])


def test_a_patient_with_no_slack_gets_a_buffer_and_the_free_one_for_crews_comes_with_it():
    chosen = choice(tight_day(), Spread())

    assert prices(chosen) == {"deadline_buffer": 4300, "duty_buffer": 0}
    assert chosen.hedges[0].message == (
        "Routine patients land 30 minutes before their deadlines, in case legs run late. "
        "It adds 4,300."
    )


def test_a_crew_that_cannot_afford_a_late_leg_is_spared_the_work():
    fleet = [aircraft(max_duty_min=210), aircraft("P2", charter_cost_per_hour=1260)]

    assert prices(choice(day(fleet=fleet), Spread()))["duty_buffer"] == 150


def test_a_likely_closure_is_avoided_and_the_gain_is_what_it_should_be():
    chosen = choice(foggy_day(0.5))

    assert prices(chosen) == {"avoid_window": 4300}
    # Half the time the patient is left, for 50,000, and P1's flying falls from 4,500 to 2,400.
    assert chosen.gain.mean == pytest.approx(0.5 * 47_900 - 4300, abs=3 * chosen.gain.error)


def test_an_unlikely_closure_is_not_worth_the_price():
    assert choice(foggy_day(0.03)).hedges == ()


def test_trouble_that_a_repair_would_mend_cheaply_is_not_hedged():
    """Unrepaired, R1 is late half the time. But P2 can still be sent when A closes."""
    fog = closure("A", "07:00", "12:00") | {"probability": 0.5}
    fleet = [aircraft(), dear_aircraft(base="B")]

    chosen = choice(day([request(dropoff_before="11:00")], fleet, risks=[fog]))

    assert (chosen.hedges, chosen.gain.mean < 0) == ((), True)


def test_the_only_other_aircraft_that_could_take_a_patient_is_kept_in_reserve():
    requests = [request("R1", "A", "B", level_of_care="critical", pickup_after="18:00")]
    requests.append(request("R2", "D", "E"))
    spare = aircraft("P3", "D", level_of_care="primary", charter_cost_per_hour=1230)
    fleet = [aircraft(), aircraft("P2", "D", max_duty_min=900), spare]

    chosen = choice(day(requests, fleet, rules={"max_requests_per_aircraft": 1}))

    assert [(h.kind, h.aircraft, h.price) for h in chosen.hedges] == [("reserve", ("P2",), 40)]


@pytest.mark.parametrize(
    "document", [day([request(dropoff_before="15:00")]), day([]), day(fleet=[])]
)
def test_a_day_with_time_to_spare_needs_no_sample(document):
    chosen = choice(document, Spread())

    assert (chosen.hedges, chosen.gain, chosen.cut_short) == ((), None, False)


def test_with_no_time_nothing_is_hedged_and_that_is_said():
    chosen = choice(tight_day(), Spread(), seconds=0)

    assert (chosen.hedges, chosen.cut_short) == ((), True)


def test_noise_is_taken_for_gain_one_time_in_ten():
    trials = np.random.default_rng(1).normal(size=(2000, 2, 96))

    assert np.mean([Gain.of(*pair).is_likely for pair in trials]) == pytest.approx(0.1, abs=0.02)
