"""The whole method: its optimum, its bound when time runs out, and its repeatability."""

import time
from dataclasses import replace

import pytest

import engine
from engine import Budget
from engine.solver import follow, patch, solve, solve_by_full_enumeration
from engine.solver.params import SearchParams
from engine.work import Hop
from simulations.days import generate_day
from tests.desk import Desk, budget
from tests.engine.solver.problems import disrupted_works, ticking, works_of
from tests.worlds import aircraft, day, request, sample_day

pytestmark = pytest.mark.usefixtures("warm_solver")


@pytest.mark.parametrize("seed", range(4))
def test_bounded_and_complete_enumeration_agree_on_days_and_repairs(seed):
    works = disrupted_works(seed, requests=14, aircraft=6, most_events=6)
    skipped = 0
    for work in works:
        bounded, complete = solve(work, budget()), solve_by_full_enumeration(work, budget())

        assert bounded.proven and complete.proven
        assert bounded.objective == pytest.approx(complete.objective, abs=0.005)
        skipped += complete.columns - bounded.columns
    assert skipped > 500
    assert any(start.riders for work in works for start in work.starts)


@pytest.mark.parametrize("readings", [1, 10, 30, 60, 90, 130, 180, 250, 400])
def test_whenever_time_runs_out_the_plan_is_lawful_and_the_bound_is_true(readings):
    state = engine.open_day(engine.parse_day(sample_day("large-1")))

    # A repair hands out no plan that the checker refuses.
    solved = engine.repair(state, None, None, ticking(readings)).solve

    assert solved.bound <= 134_151.34 and solved.objective >= 134_151.33
    assert solved.status == "feasible" or solved.objective == pytest.approx(134_151.33, abs=0.01)


def test_a_slow_proof_is_preceded_by_one_good_plan():
    [work] = works_of(engine.parse_day(sample_day("peak-1")))
    early = []

    final = solve(work, ticking(1000), early.append)

    [ahead] = early
    assert final.proven and not ahead.proven
    assert ahead.bound <= final.objective <= ahead.objective < patch(work, budget()).objective


def test_a_quick_proof_is_preceded_by_nothing():
    [work] = works_of(engine.parse_day(sample_day("peak-1")))
    early = []

    assert solve(work, Budget(10, lambda: 0), early.append).proven
    assert early == []


def test_the_plan_does_not_depend_on_the_number_of_threads():
    [work] = works_of(generate_day(3, requests=40, aircraft=20))

    one, three = (solve(work, Budget(300, time.monotonic, threads)) for threads in (1, 3))

    assert one == three


def test_rules_too_loose_for_the_graphs_still_give_a_good_plan():
    document = sample_day("large-1") | {"rules": {"ride_allowance_min": 720, "max_patient_legs": 9}}
    roomy = {"stretchers": 4, "escort_capacity": [8] * 4}
    document["aircraft"] = [each | roomy for each in document["aircraft"]]
    state = engine.open_day(engine.parse_day(document))

    plan = engine.repair(state, None, None, ticking(500, threads=2))

    assert (plan.solve.status, plan.unserved) == ("feasible", ())
    assert plan.solve.objective < 134_151.33  # The optimum under the stricter, usual rules.


def test_like_aircraft_are_each_given_their_own_route():
    requests = [request(f"R{n}", solitary=True, dropoff_before="10:00") for n in range(3)]

    plan = Desk(day(requests, [aircraft("P1"), aircraft("P2")])).plan

    assert [len(route.legs) for route in plan.routes] == [3, 3]
    assert len(plan.unserved) == 1


def test_an_aircraft_whose_only_way_home_is_by_a_pickup_keeps_it_however_dear():
    cheap_to_drop = {"unserved_cost": {"non_urgent": 1}}
    document = day([request("R1", "C", "B")], [aircraft(max_leg_nm=130)], rules=cheap_to_drop)
    [work] = works_of(engine.parse_day(document))
    [start] = work.starts
    home = (Hop("C", "B", 0, 0, frozenset({"R1"})), Hop("B", "A", 0, 0, frozenset()))
    start = replace(start, airport="C", standing=home)

    solution = solve(replace(work, starts=(start,)), budget())

    assert (solution.proven, solution.objective) == (True, pytest.approx(2 * 40 * 30))
    assert solution.routes["P1"] == follow(work, start, home)


def test_a_patient_in_two_standing_routes_is_served_once():
    [work] = works_of(engine.parse_day(day(fleet=[aircraft("P1"), aircraft("P2")])))
    [route] = filter(None, solve(work, budget()).routes.values())
    twice = replace(work, starts=tuple(replace(start, standing=route) for start in work.starts))

    for solver in (solve, patch):
        assert solver(twice, budget()).routes == {"P1": route, "P2": ()}


def test_following_refuses_a_leg_that_has_no_purpose():
    [work] = works_of(engine.parse_day(day()))
    [start] = work.starts
    direct = solve(work, budget()).routes["P1"]
    by_d = (*direct[:2], replace(direct[2], destination="D"), replace(direct[2], origin="D"))

    assert follow(work, start, direct) == direct
    assert follow(work, start, by_d) is None


@pytest.mark.parametrize("seed", range(3))
def test_the_steps_meant_for_large_days_reach_the_same_optimum(seed, monkeypatch):
    works = disrupted_works(seed, requests=22, aircraft=8, most_events=3)
    optima = [solve(work, budget()).objective for work in works]
    for name, value in {
        "generation._NEAR_ENOUGH": 1,
        "pool._FEW_COLUMNS": 0,
        "pool._FIRST_THRESHOLD": 0.02,
    }.items():
        monkeypatch.setattr(f"engine.solver.{name}", value)

    params = SearchParams(easy_jobs=5, first_choice_columns=4)
    solutions = [solve(work, budget(), params=params) for work in works]

    assert all(solution.proven for solution in solutions)
    assert [solution.objective for solution in solutions] == pytest.approx(optima, abs=0.005)
