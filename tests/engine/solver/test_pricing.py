"""Bounds cut branches, and never a column that was asked for."""

import csv

import numpy as np
import pytest

import engine
from engine.solver.pricing import PricingRequest
from tests.engine.solver.problems import disrupted_works, prepared_search, works_of
from tests.worlds import DAYS, sample_day

pytestmark = pytest.mark.usefixtures("warm_solver")


def find(state, duals=None, below=np.inf, most=100_000):
    duals = np.zeros(state.problem.jobs) if duals is None else duals
    request = PricingRequest(duals, below + np.zeros(len(state.problem.vehicle_types)), most)
    return state.pricer.price(request, state.heuristic.idle_cost, until=300)


def costs(columns):
    columns = columns.distinct()
    keys = zip(columns.vehicle_type.tolist(), map(frozenset, columns.jobs()), strict=True)
    return dict(zip(keys, columns.cost.tolist(), strict=True))


@pytest.mark.parametrize("name", ["small-1", "small-2", "typical-1", "short-fleet-1"])
def test_with_no_limit_it_finds_as_many_columns_as_the_reference(name):
    with (DAYS / "optima.csv").open(encoding="utf-8") as file:
        [known] = (row for row in csv.DictReader(file) if row["day"] == name)
    [work] = works_of(engine.parse_day(sample_day(name)))

    with prepared_search(work) as state:
        columns = find(state).columns.distinct()

    assert state.master.aircraft[columns.vehicle_type].sum() == int(known["feasible_columns"])


@pytest.mark.parametrize("seed", range(4))
def test_under_any_duals_it_finds_just_the_columns_below_the_limit(seed):
    random = np.random.default_rng(seed)
    compared = 0
    for work in disrupted_works(seed, requests=16, aircraft=8, most_events=5):
        with prepared_search(work) as state:
            jobs, every = state.problem.jobs, find(state).columns.distinct()
            for outsized in (0, 0.15, 1):
                duals = random.uniform(-500, 6000, jobs) + 50_000 * (random.random(jobs) < outsized)
                values = every.cost - every.total(duals)
                limit = np.quantile(values, 0.1) + 1e-3

                found = find(state, duals, limit)

                assert costs(found.columns) == pytest.approx(costs(every[values < limit]))
                assert (found.least[every.vehicle_type] <= values + 1e-6).all()
                compared += len(found.columns)
    assert compared > 500


def test_with_too_little_room_it_says_how_far_it_is_complete():
    [work] = works_of(engine.parse_day(sample_day("typical-1")))
    with prepared_search(work) as state:
        every, few = find(state).columns.distinct(), find(state, most=40)

    within = every[every.cost < few.reached[every.vehicle_type] - 1e-6]
    assert 100 < len(within) <= len(few.columns) < len(every) / 10
    assert costs(within).items() <= costs(few.columns).items()
