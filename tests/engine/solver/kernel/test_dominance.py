"""Dominance discards only routes that a better one replaces, and only where that is known."""

import numpy as np
import pytest

from engine.solver.kernel import problem as records
from engine.solver.kernel.labels import dominance_holds
from engine.solver.pricing import PricingRequest
from simulations.days import generate_day
from tests.engine.solver.problems import prepared_search, works_of

pytestmark = pytest.mark.usefixtures("warm_solver")


def long_routes(seed, **changes):
    """Nothing limits the number of requests, and waiting is free."""
    day = generate_day(seed, requests=12, aircraft=3, windows=True)
    changes = {"detention_cost_per_hour": 0.0} | changes
    fleet = tuple(aircraft.model_copy(update=changes) for aircraft in day.aircraft)
    rules = day.rules.model_copy(update={"max_requests_per_aircraft": 12, "max_duty_min": 900})
    [work] = works_of(day.model_copy(update={"aircraft": fleet, "rules": rules}))
    return work


def values_by_column(search, duals, slack):
    below = np.full(len(search.problem.vehicle_types), np.inf)
    request = PricingRequest(duals, below, most=100_000, slack=slack)
    columns = search.pricer.price(request, search.heuristic.idle_cost, 300).columns.distinct()
    keys = zip(columns.vehicle_type.tolist(), map(frozenset, columns.jobs()), strict=True)
    return dict(zip(keys, (columns.cost - columns.total(duals)).tolist(), strict=True))


def test_dominance_keeps_every_column_within_the_slack_of_the_best():
    discarded, slack = 0, 300
    for seed in range(4):
        with prepared_search(long_routes(seed)) as search:
            duals = np.random.default_rng(seed).uniform(0, 9000, search.problem.jobs)
            every, kept = (values_by_column(search, duals, s) for s in (np.inf, slack))

        for (vehicle_type, jobs), value in every.items():
            best = min(v for (other, _), v in every.items() if other == vehicle_type)
            if value <= best + slack:
                assert kept[vehicle_type, jobs] == pytest.approx(value)
        discarded += len(every) - len(kept)
    assert discarded > 50


@pytest.mark.parametrize(
    ("field", "value"), [("detention_rate", 5), ("duty_span", 600), ("slots", 11)]
)
def test_dominance_is_off_for_a_type_whose_past_limits_its_future(field, value):
    with prepared_search(long_routes(0)) as search:
        problem = search.problem
    assert dominance_holds(problem).all()

    problem.vehicle_types[field][0] = value

    assert dominance_holds(problem).tolist() == [False, True, True]


def test_pricing_discards_nothing_where_dominance_is_off():
    with prepared_search(long_routes(0, detention_cost_per_hour=1.0)) as search:
        duals = np.full(search.problem.jobs, 5000.0)

        assert values_by_column(search, duals, 0) == values_by_column(search, duals, np.inf)


def test_a_field_that_nobody_has_classified_switches_dominance_off(monkeypatch):
    with prepared_search(long_routes(0)) as search:
        known = search.problem.vehicle_types
    fields = [(name, known.dtype[name]) for name in known.dtype.names]
    wider = np.zeros(len(known), [*fields, ("max_landings", np.int64)])
    for name, _ in fields:
        wider[name] = known[name]
    monkeypatch.setitem(records._OFF, wider.dtype, records._OFF[known.dtype])

    wider["max_landings"][1] = 6

    problem = search.problem._replace(vehicle_types=wider)
    assert dominance_holds(problem).tolist() == [True, False, True]
