"""Rates by distance, landing and call-out fees, and daily minimums."""

import pytest

from tests.desk import Desk
from tests.reading import route
from tests.worlds import AIRPORTS, aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def fliers(plan):
    return [each.aircraft for each in plan.routes]


def test_the_cost_has_a_part_for_each_charge():
    """The plain day is three legs, of 480 nm in all, for 4,500."""
    plane = aircraft(cost_per_nm=2, landing_cost=100, callout_cost=700, minimum_cost=7000)
    airports = [each | {"landing_cost": 50 * (each["code"] == "C")} for each in AIRPORTS]

    cost = Desk(day(fleet=[plane], airports=airports)).plan.cost

    parts = cost.distance, cost.landing, cost.callout, cost.minimum, cost.total
    assert parts == pytest.approx((960, 350, 700, 490, 7000), abs=0.5)


def test_an_aircraft_that_stays_on_the_ground_costs_nothing():
    fleet = [aircraft(), aircraft("P2", callout_cost=1, minimum_cost=9000)]

    assert Desk(day(fleet=fleet)).plan.cost.total == 4500


@pytest.mark.parametrize("charge", [{"callout_cost": 9000}, {"minimum_cost": 20_000}])
def test_what_an_aircraft_is_owed_for_having_flown_is_not_weighed_again(charge):
    desk = Desk(day(fleet=[aircraft(**charge)]))
    dearer = aircraft("P2", charter_cost_per_hour=1300)
    desk.send(event("aircraft_added", "12:00", aircraft=dearer))

    assert fliers(desk.send(event("request_added", "12:05", request=request("R2")))) == ["P1"]


def test_flying_that_a_minimum_has_paid_for_is_still_not_wasted():
    requests = [request("R1"), request("R2")]

    plan = Desk(day(requests, [aircraft(minimum_cost=50_000)])).plan

    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1 R2] C 10:20-11:30 A"
