"""Late legs reach the engine as real events, and are repaired when they matter.

For a long run: SKYMEND_TEST_DAYS=300 pytest tests/engine/risk/test_flying.py
"""

import os
from random import Random

import pytest

import engine
from engine.fallback import no_fallback
from engine.risk.flying import DayInFlight
from engine.risk.sampled_days import Loss, Weather, fly_sample
from engine.risk.spread import PUNCTUAL, Draws, Spread
from engine.state.flown.standing import StandingPlan
from tests.desk import Desk, budget
from tests.random_days import Dice
from tests.reading import route, tight_day, unserved
from tests.worlds import closure, day, request

pytestmark = pytest.mark.usefixtures("warm_solver")

DAYS = int(os.environ.get("SKYMEND_TEST_DAYS", "20"))


class Slow(Draws):
    """Every flight takes 10 minutes longer."""

    def flight_min(self, planned_min, *flight):
        return super().flight_min(planned_min, *flight) + 10


def repaired(state, standing):
    return engine.repair(state, standing, None, budget(), on_fault=no_fallback)


def flown(document, draws):
    desk = Desk(document)
    flight = DayInFlight(desk.state, desk.plan, draws, repaired)
    flight.fly_until()
    return flight


def test_lateness_within_the_margins_calls_for_no_repair():
    flight = flown(day([request(dropoff_before="10:10")]), Slow(PUNCTUAL, ""))

    assert (len(flight.plans), flight.state.seq) == (1, 0)
    assert flight.state.day.calendar.clock_time(flight.routes["P1"][-1].landing) == "12:00"


def test_a_leg_that_would_make_a_patient_late_is_repaired_once_it_is_in_the_air():
    flight = flown(tight_day(), Slow(PUNCTUAL, ""))

    assert route(flight.plans[1]) == "A 08:00-08:50 B | 09:20-10:00 A"
    assert route(flight.plans[1], "P2") == "B 08:01-08:41 [R1] C 09:11-09:51 B"


def test_a_crew_learns_of_a_closure_before_it_sets_out_into_it():
    desk = Desk(tight_day(risks=[closure("C", "09:30", "12:00") | {"probability": 1}]))
    fog = Weather(desk.state.day.risks[0])

    flight = fly_sample(desk.state, desk.plan, Draws(PUNCTUAL, ""), [fog], repaired)

    assert (f"{flight.plans[1].as_of:%H:%M}", unserved(flight.plans[1])) == ("09:10", ["R1"])


def test_the_engine_ends_any_day_with_the_legs_that_were_flown():
    repairs = 0
    for seed in range(DAYS):
        dice = Dice(Random(seed))
        document = dice.day(most_requests=6)
        desk = Desk(document, hedges=dice.hedges(document))
        state, midnight = desk.state, desk.state.day.calendar.midnight
        punctual = fly_sample(state, desk.plan, Draws(PUNCTUAL, ""), [], repaired)
        assert (len(punctual.plans), punctual.routes) == (1, StandingPlan.of(desk.plan).routes)

        mishaps = [Weather(state.day.risks[0]), Loss("P1", midnight + dice.between(480, 1100))]
        draws = Draws(Spread(flight_pct=20, ground_min=30), str(seed))
        flight = fly_sample(state, desk.plan, draws, mishaps[: seed % 3], repaired)
        repairs += len(flight.plans) - 1
        true = hops(flight.routes)
        flight.report(midnight + 5 * 24 * 60)
        now = state.day.calendar.moment(flight.now)
        closed = engine.repair(flight.state, flight.plans[-1], now, budget(), on_fault=no_fallback)
        assert hops(StandingPlan.of(closed).routes) == true, seed
    assert repairs > DAYS


def hops(routes):
    return {name: [leg.hop for leg in legs] for name, legs in routes.items() if legs}
