"""Chances that can be worked out by hand, most on A 08:00-08:40 B 09:10-09:50 C 10:20-11:30 A."""

from datetime import datetime
from math import log
from statistics import NormalDist

import pytest

from engine.risk.chances import forecast
from engine.risk.spread import PUNCTUAL, Draws, Spread
from tests.desk import Desk
from tests.reading import legs
from tests.worlds import DATE, aircraft, closure, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

below = NormalDist().cdf
SLOW_STAYS = PUNCTUAL.model_copy(update={"ground_min": 10})


def chances(desk, spread=PUNCTUAL, now=None):
    return forecast(desk.state, desk.plan, spread, now=now).chances()


def about(chance):
    """Three standard errors."""
    return pytest.approx(chance, abs=0.015)


def test_one_flight_is_on_time_as_often_as_its_lognormal_says():
    desk = Desk(day([request("R1", "A", "B", dropoff_before="08:44")]))

    found = chances(desk, Spread(flight_pct=6, flight_min=3.2, day_pct=0)).requests["R1"]

    # 3.2 minutes are 8% of 40, which with 6% makes 10%. Times are rounded to the minute.
    assert found.on_time == about(below(log(44.5 / 40) / 0.1))
    assert (found.slack_min, found.fragile) == (4, True)


def test_an_overrun_knocks_on_to_the_patient_and_two_to_the_crew():
    desk = Desk(day([request(dropoff_before="09:55")], [aircraft(max_duty_min=210)]))

    found = chances(desk, SLOW_STAYS)

    assert found.requests["R1"].on_time == about(below(0.55))
    assert found.aircraft["P1"].within_duty == about(below(0.05) ** 2)


def test_a_wait_in_the_plan_absorbs_an_overrun():
    desk = Desk(day([request(pickup_after="09:20", pickup_before="09:20")]))

    assert chances(desk, SLOW_STAYS).requests["R1"].on_time == about(below(1.05))


@pytest.mark.parametrize(
    ("until", "aircraft_ids", "chance"),
    [("10:00", None, 1), ("10:01", None, 0.42), ("10:01", ["P2"], 1)],
)
def test_risks_count_if_they_close_for_longer_than_the_slack(until, aircraft_ids, chance):
    risks = [
        closure("C", "09:00", until)
        | {"probability": probability, "aircraft": aircraft_ids, "from": start}
        for probability, start in ((0.3, "09:00"), (0.4, "09:30"))
    ]
    fleet = [aircraft(), aircraft("P2", "F")]
    desk = Desk(day([request(dropoff_before="10:00")], fleet, risks=risks))

    assert chances(desk).requests["R1"].on_time == about(chance)


def test_a_late_leg_may_run_into_a_closure():
    desk = Desk(day([request(dropoff_before="12:00")], closures=[closure("B", "09:21", "13:00")]))

    assert chances(desk, SLOW_STAYS).requests["R1"].on_time == about(below(1.05))


def test_a_shift_waits_for_its_airframe():
    fleet = [aircraft(max_duty_min=210), aircraft("P2", airframe="P1", start="12:00")]
    second = request("R2", "A", "B", pickup_after="12:00", dropoff_before="12:40")

    found = chances(Desk(day([request(pickup_before="11:00"), second], fleet)), SLOW_STAYS)

    assert found.requests["R2"].on_time == found.aircraft["P1"].within_duty < 0.3


def test_the_unserved_have_no_chance_and_those_with_no_limit_are_sure():
    requests = [request(), request("R2", dropoff_before="08:10")]

    found = chances(Desk(day(requests, [aircraft(), aircraft("P2", "F")])), Spread())

    assert [(each.on_time, each.fragile) for each in found.requests.values()] == [
        (1, False),
        (0, False),
    ]
    assert found.aircraft["P2"].within_duty == 1


def test_legs_that_were_reported_or_have_frozen_are_facts():
    desk = Desk(day([request(dropoff_before="09:55")]))
    assert chances(desk, Spread()).requests["R1"].on_time < 0.9
    in_the_air = datetime.fromisoformat(f"{DATE}T09:11-05:00")
    assert chances(desk, Spread(), in_the_air).requests["R1"].on_time == 1

    desk.send(event("leg_arrived", "09:56", leg=legs(desk.plan)[1].id))

    found = chances(desk, Spread()).requests["R1"]
    assert (found.on_time, found.slack_min, found.fragile) == (0, -1, False)


def test_a_sample_is_the_same_alone_and_among_others_and_differs_by_seed():
    def flights(draws):
        return list(draws.flight_min(100, "A", "B", 0))

    many = Draws(Spread(), "1", range(600))

    assert flights(many.only(3)) + flights(many.only(599)) == flights(many)[3::596]
    assert flights(many) != flights(Draws(Spread(), "2", range(600)))
