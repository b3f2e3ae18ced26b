"""The best few options for a call, against a solve for each aircraft in turn.

For a long run: SKYMEND_TEST_DAYS=600 pytest tests/engine/explain/test_best_options.py
"""

import os
from itertools import count
from random import Random

import pytest

from engine import Budget, admit, apply, parse_event
from engine.explain import options, trials, why_not
from tests.desk import Desk
from tests.random_days import Dice, clock
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

DAYS = int(os.environ.get("SKYMEND_TEST_DAYS", "8"))


def budget():
    """On a clock that stands still, so that no proof depends on the machine's speed."""
    return Budget(300, lambda: 0)


def ranking(answer):
    return [(option.aircraft, round(option.extra_objective, 2)) for option in answer.options]


def trip(option):
    return option.aircraft, option.pickup, option.dropoff


def a_call(seed):
    """A random day with a larger fleet, in which like aircraft make for ties."""
    dice = Dice(Random(seed))
    document = dice.day(most_requests=5)
    for id in ("Q1", "Q2", "Q3"):
        twin = dice.pick(document["aircraft"]) | {"id": id, "airframe": id, "crew": id}
        document["aircraft"].append(twin if dice.chance(50) else dice.aircraft(id))
    now = dice.pick([470, 520, 600, 720])
    priority = dice.pick(["emergent", "emergent", "urgent", "non_urgent"])
    return Desk(document), request("E1", *dice.two(dice.codes), priority=priority), clock(now)


@pytest.mark.parametrize("seed", range(DAYS))
def test_the_best_few_head_the_whole_list_which_is_that_of_a_solve_for_each(seed):
    desk, call, at = a_call(seed)
    whole = options(desk.state, desk.plan, call, None, budget(), at)
    best = 1 + seed % 3
    few = options(desk.state, desk.plan, call, None, budget(), at, best=best)

    assert few.order_proven
    assert few.options == whole.options[:best]
    assert set(few.ruled_out) <= set(whole.ruled_out)
    named = [*(each.aircraft for each in (*few.options, *few.ruled_out)), *few.unranked]
    assert (sorted(named), whole.unranked) == (sorted(desk.state.fleet), ())

    added = parse_event(event("request_added", at, request=call), desk.state.day)
    called = apply(desk.state, admit(desk.state, added, desk.plan, None))
    each = why_not(called, desk.plan, "E1", None, budget())
    # Insertion can miss a way to fit the call in, so a solve may find an option beyond those.
    assert set(whole.ruled_out) <= set(each.ruled_out)
    missed = {out.aircraft for out in each.ruled_out}
    assert [trip(o) for o in whole.options if o.aircraft not in missed] == [
        *map(trip, each.options)
    ]


@pytest.fixture
def fleet_of_twelve():
    """Two at each airport, of which the second is a little dearer."""
    fleet = [
        aircraft(f"{base}{n}", base, fuel_cost_per_hour=600 + n)
        for base in "ABCDEF"
        for n in (1, 2)
    ]
    return Desk(day([request()], fleet))


def test_three_options_take_four_solves_however_large_the_fleet(fleet_of_twelve, monkeypatch):
    desk, solves, solved = fleet_of_twelve, [], trials._solved

    def counted(work, budget, exact):
        solves.append(exact)
        return solved(work, budget, exact)

    monkeypatch.setattr(trials, "_solved", counted)
    answer = options(desk.state, desk.plan, request("E1", "A", "B"), None, budget(), best=3)

    assert [option.aircraft for option in answer.options][:2] == ["A1", "A2"]
    assert (solves.count(True), len(answer.options), len(answer.unranked)) == (4, 3, 9)


def test_of_two_equal_options_the_one_that_lands_sooner_comes_first():
    free = dict.fromkeys(("fuel_cost_per_hour", "charter_cost_per_hour"), 0)
    fleet = [
        aircraft("FAR", "D", **free),
        aircraft("MIDDLE", "C", **free),
        aircraft("NEAR", **free),
    ]
    desk, call = Desk(day([], fleet)), request("N1", "A", "B", priority="non_urgent")

    answer = options(desk.state, desk.plan, call, None, budget(), best=2)

    assert (ranking(answer), answer.unranked) == ([("NEAR", 0), ("MIDDLE", 0)], ("FAR",))


def test_an_answer_that_was_cut_short_does_not_claim_to_be_the_best(fleet_of_twelve):
    desk, hurried = fleet_of_twelve, Budget(60, count().__next__)

    answer = options(desk.state, desk.plan, request("E1", "A", "B"), None, hurried, best=3)

    assert (answer.order_proven, len(answer.options)) == (False, 3)
