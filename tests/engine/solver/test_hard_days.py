"""What the search does for like patients, many urgent ones, a short fleet and a very large day."""

from collections import Counter
from random import Random

import numpy as np
import pytest

import engine
from engine import Budget
from engine.solver import patch, solve, solve_by_full_enumeration
from engine.solver.generation import generate_columns
from engine.solver.packing import PackedWork
from engine.solver.params import SearchParams
from engine.solver.pool import Pool
from engine.solver.pool_neighbourhoods import search_pool
from engine.solver.pricing import PricingRequest
from engine.solver.rough_generation import RoughGeneration
from engine.solver.search import _anneal
from engine.solver.search_state import SearchState
from engine.solver.subproblems import apart_but_for
from engine.solver.workers import Workers
from simulations.bench.hard_days import with_large_cabins
from simulations.days import generate_day
from tests.desk import Desk, budget
from tests.engine.solver.problems import disrupted_works, prepared_search, works_of
from tests.engine.test_against_brute_force import compare_repairs, compare_seeded_day
from tests.random_days import Dice
from tests.reading import legs
from tests.worlds import aircraft, day, event, request, sample_day

pytestmark = pytest.mark.usefixtures("warm_solver")


class LikePatients(Dice):
    """Three of the day's requests differ only in their ids."""

    def day(self, most_requests=4):
        document = super().day(most_requests=2)
        first, other = document["requests"]
        copies = [first | {"id": f"C{number}"} for number in range(2)]
        return document | {"requests": [first, *[other][: most_requests - 3], *copies]}


def test_like_patients_equal_brute_force():
    seen = Counter()
    for seed in range(40):
        features = None if seed % 2 else []
        seen.update(compare_seeded_day(LikePatients(Random(seed), features)))
        if seed % 4 < 2:
            seen.update(compare_repairs(LikePatients(Random(-seed), features)))
    assert min(seen["two on board"], seen["unserved"]) >= 5


@pytest.mark.parametrize("minutes_apart", [0, 5], ids=["alike", "distinct"])
def test_many_urgent_patients_get_the_optimum_of_every_column(minutes_apart, monkeypatch):
    document = generate_day(5, requests=3, aircraft=3).model_dump(mode="json")
    trip = {"origin": "CYHD", "priority": "urgent"}
    document["requests"] += [
        trip | {"id": f"V{n}", "destination": to, "pickup_after": f"14:{n * minutes_apart:02}"}
        for n, to in enumerate(["CYQT"] * 4 + ["CYXL"] * 3)
    ]
    [work] = works_of(engine.parse_day(document))
    bounded = solve(work, budget())
    monkeypatch.setattr("engine.solver.like_jobs._FEWEST", 99)

    complete = solve_by_full_enumeration(work, budget())

    assert bounded.proven and complete.proven
    assert bounded.objective == pytest.approx(complete.objective, abs=0.005)


def test_an_evacuation_of_forty_is_proven():
    state = engine.open_day(engine.parse_day(sample_day("evacuation-1")))

    plan = engine.repair(state, None, None, budget())

    assert (plan.solve.status, plan.unserved) == ("optimal", ())


def test_like_patients_on_one_aircraft_keep_their_order_through_a_repair():
    trips = [request(f"R{n}", "A", "B", solitary=True) for n in range(3)]
    desk = Desk(day(trips, [aircraft()]))
    backward = [r.model_copy(update={"legs": _renamed(r.legs)}) for r in desk.plan.routes]
    desk.plans[-1] = desk.plan.model_copy(update={"routes": tuple(backward)})

    plan = desk.send(event("request_added", "07:00", request=request("N", "B", "A")))

    assert [p for leg in legs(plan) for p in leg.patients if p != "N"] == ["R2", "R1", "R0"]


def _renamed(route):
    names = iter(["R2", "R1", "R0"])
    return tuple(
        leg.model_copy(update={"patients": (next(names),)}) if leg.patients else leg
        for leg in route
    )


def test_branching_on_the_number_left_out_keeps_the_optimum(monkeypatch):
    works = [
        works_of(with_large_cabins(generate_day(seed, requests=16, aircraft=2)))[0]
        for seed in range(8)
    ]
    optima = [solve(work, budget()).objective for work in works]
    branches, leaving_out = [], SearchState.leaving_out
    monkeypatch.setattr(
        SearchState, "leaving_out", lambda *a, **k: branches.append(a) or leaving_out(*a, **k)
    )

    solutions = [solve(work, budget(), params=SearchParams(easy_jobs=0)) for work in works]

    assert all(solution.proven for solution in solutions)
    assert [solution.objective for solution in solutions] == pytest.approx(optima, abs=0.005)
    assert len(branches) >= 4


def test_a_shared_graph_gives_each_vehicle_type_the_columns_of_its_own():
    works = disrupted_works(1, requests=9, aircraft=12, most_events=3)
    works += [works_of(engine.parse_day(Dice(Random(seed)).day()))[0] for seed in range(30)]
    for work in (work for work in works if work.starts):
        with prepared_search(work) as state:
            own = _every_column(state)
            assert state.build_graphs(until=1, share=True)
            assert _every_column(state) == own


def _every_column(state):
    limits = np.full(len(state.problem.vehicle_types), 4000.0)
    wanted = PricingRequest(np.full(state.problem.jobs, 1500.0), limits, most=20_000)
    found = state.pricer.price(wanted, state.heuristic.idle_cost, 300).columns.distinct()
    return found.vehicle_type.tolist(), found.members.tolist(), found.cost.round(6).tolist()


def test_a_day_too_large_to_prove_gets_a_close_plan_and_a_true_bound():
    [work] = works_of(generate_day(2, requests=40, aircraft=20))
    optimum = solve(work, budget()).objective

    found = solve(work, Budget(10, lambda: 0), params=SearchParams(hard_jobs=20))

    assert 0.95 * optimum < found.bound <= optimum + 0.005
    assert optimum - 0.005 <= found.objective < 1.03 * optimum


def _rough_bound_and_first_plan(day, rounds):
    [work] = works_of(day, solver=patch)
    packed = PackedWork(work)
    with Workers(Budget(10, lambda: 0, threads=2)) as workers:
        state = SearchState(packed.problem, packed.standing(), workers, 10)
        _anneal(state, SearchParams())
        narrow = state.restricted(until=1)
        assert narrow.build_graphs(1, apart_but_for(state.problem, 6), share=True)
        generation = RoughGeneration(narrow)
        generation.generate([narrow.pricer], rounds, until=1)
        generation.prove(until=1)
    return narrow.bound, state.objective


def test_rough_dual_values_settle_on_the_largest_day():
    day = generate_day(1, 4, requests=500, aircraft=200)

    bound, first_plan = _rough_bound_and_first_plan(day, rounds=14)

    assert 0.55 * first_plan < bound < first_plan


def test_rough_dual_values_rise_to_the_cost_of_leaving_out_when_the_fleet_is_short():
    day = generate_day(7, requests=200, aircraft=40)

    bound, first_plan = _rough_bound_and_first_plan(day, rounds=22)

    assert 0.8 * first_plan < bound < first_plan


def test_neighbourhoods_of_the_pool_improve_a_poor_plan_and_prove_nothing():
    [work] = works_of(generate_day(3, requests=24, aircraft=12))
    with prepared_search(work) as state:
        pool = Pool(state, generate_columns(state, until=1))
        pool.widen(until=1)
        poor, bound = state.objective, state.bound

        search_pool(state, pool, share=1, until=1)

    assert state.objective < 0.95 * poor
    assert state.bound == bound


@pytest.mark.parametrize("seed", range(3))
def test_a_search_through_a_shortlist_and_neighbourhoods_keeps_the_optimum(seed, monkeypatch):
    [work] = works_of(generate_day(seed, requests=40, aircraft=20))
    optimum = solve(work, budget()).objective
    monkeypatch.setattr("engine.solver.relaxation._SHORTLIST", 50)

    found = solve(work, budget(), params=SearchParams(pool_search_jobs=0, pool_search_gap=0))

    assert found.proven
    assert found.objective == pytest.approx(optimum, abs=0.005)
