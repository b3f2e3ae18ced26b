"""The peers and the optimiser must be given the very same problem."""

import time

import pytest

from engine import Budget, UnlawfulPlanError, open_day, parse_day, repair
from simulations.bench import routing_peer, vroom_peer
from simulations.bench.cut_down import Answer, checked_plan, cut_down
from simulations.days import generate_day
from tests.desk import budget
from tests.worlds import aircraft, day, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def two_together(deadline="10:00", **rules):
    """A 08:00-08:40 B 09:20-10:00 C 10:30-11:40 A, with two tasks at each stop."""
    times = {"pickup_after": "09:20", "dropoff_before": deadline}
    requests = [request("R1", **times), request("R2", **times, solitary=True, escorts=9)]
    return day(requests, rules={"max_duty_min": 220} | rules)


LIMITS = {
    "every limit just kept": (two_together(), 0),
    "a minute less to the deadline": (two_together("09:59"), 2),
    "a minute less of duty": (two_together(max_duty_min=219), 2),
    "one request to an aircraft": (two_together(max_requests_per_aircraft=1), 1),
    "one stretcher": (
        two_together() | {"aircraft": [aircraft(stretchers=1, escort_capacity=[1])]},
        1,
    ),
    "too little care": (
        day(
            [request("R1", level_of_care="advanced"), request("R2", level_of_care="critical")],
            [aircraft(level_of_care="advanced")],
        ),
        1,
    ),
}


@pytest.mark.parametrize("peer", [vroom_peer, routing_peer])
@pytest.mark.parametrize("limit", LIMITS)
def test_a_peer_meets_each_limit_exactly_where_the_optimiser_does(peer, limit):
    document, unserved = LIMITS[limit]
    cut = cut_down(parse_day(document))
    theirs = checked_plan(cut, peer.solve(cut, Budget(0.4, time.monotonic)))
    ours = repair(open_day(cut), None, None, budget())
    assert len(theirs.unserved) == len(ours.unserved) == unserved
    assert theirs.cost.total == pytest.approx(ours.cost.total)


@pytest.mark.parametrize("number", range(4))
def test_vroom_never_beats_the_proven_optimum(number):
    cut = cut_down(generate_day(1, number, requests=12, aircraft=5))
    theirs = checked_plan(cut, vroom_peer.solve(cut, budget()))
    ours = repair(open_day(cut), None, None, budget())
    assert ours.solve.status == "optimal"
    assert theirs.solve.objective >= ours.solve.objective - 0.01


def test_the_checker_refuses_a_peers_unlawful_route():
    with pytest.raises(UnlawfulPlanError):
        checked_plan(cut_down(parse_day(two_together())), Answer(0, {0: [0, 1, 2, 3]}))


def test_a_patient_carried_past_the_destination_gets_off_at_the_first_landing():
    cut = cut_down(parse_day(day([request("R1", "A", "B"), request("R2", "B", "C")])))
    [route] = checked_plan(cut, Answer(0, {0: [0, 2, 3, 1]})).routes
    assert [(leg.to, leg.patients) for leg in route.legs] == [
        ("B", ("R1",)),
        ("C", ("R2",)),
        ("A", ()),
    ]
