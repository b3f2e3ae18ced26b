"""Dial-a-ride instances of our own making, in Cordeau's format."""

from functools import cache
from itertools import combinations, permutations
from math import inf
from random import Random

import pytest

from engine import InputError
from simulations.darp.instance import parse_instance
from simulations.darp.solving import solve_instance
from tests.desk import budget

pytestmark = pytest.mark.usefixtures("warm_solver")

# On a line: both board at 10 and 20, and get off at 30 and 40. Sharing costs 80; in turn, 100.
LINE = """1 2 480 2 {ride}
0  0 0 0  0 0 480
1 10 0 2  1 0 480
2 20 0 2  1 0 480
3 30 0 2 -1 0 480
4 40 0 2 -1 0 480
5  0 0 0  0 0 480
"""


def solved(text):
    return solve_instance(parse_instance(text), budget())


@pytest.mark.parametrize(("ride", "cost"), [(22, 80), (21.999, 100)])
def test_a_ride_may_last_its_limit_with_the_service_on_the_way_but_no_longer(ride, cost):
    answer = solved(LINE.format(ride=ride))

    assert (answer.status, answer.cost) == ("optimal", pytest.approx(cost))


def test_the_header_may_count_nodes_and_the_last_depot_may_be_left_out():
    text = LINE.format(ride=30)
    other = "\n".join(text.replace("1 2 480", "1 4 480", 1).splitlines()[:-1])

    assert parse_instance(other) == parse_instance(text)
    assert solved(other).routes == [[0, 1, 2, 3, 4, 5]]


def test_a_request_that_cannot_be_served_makes_the_instance_infeasible():
    answer = solved(LINE.format(ride=19))

    assert (answer.status, answer.cost, answer.routes) == ("infeasible", None, [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 2 480", "1 3 480", "line 1: counts 3 requests, but 6 rows follow"),
        ("2 20 0", "2 nan 0", 'line 4, x: "nan" is not a number'),
        ("2 20 0 2", "2 20 0", "line 4: has 6 values, not 7"),
        ("3 30 0 2 -1", "3 30 0 2 -2", "line 5: the demand is -2 where -1 is due"),
        ("40 0 2 -1 0", "40 0 2 -1 500", "line 6: the window ends at 480, before it starts"),
    ],
)
def test_a_faulty_file_is_refused_by_line(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_instance(LINE.format(ride=30).replace(old, new, 1))


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_equals_brute_force(seed):
    instance = parse_instance(random_instance(Random(seed)))

    answer = solve_instance(instance, budget())

    assert (answer.cost or inf) == pytest.approx(brute_force(instance), abs=1e-3)
    assert answer.status == ("optimal" if answer.cost else "infeasible")


def random_instance(random, requests=4):
    """Each request has a tight window at one end. Half the instances limit a route's duration."""
    pickups, dropoffs = [], []
    for _ in range(requests):
        load, opens = random.randint(1, 4), random.uniform(30, 110)
        windows = random.sample([(opens, opens + 15), (0, 200)], 2)
        for nodes, demand, window in zip((pickups, dropoffs), (load, -load), windows, strict=True):
            nodes.append((random.uniform(-9, 9), random.uniform(-9, 9), load, demand, *window))
    depot = (0, 0, 0, 0, 0, 200)
    rows = [(id, *node) for id, node in enumerate([depot, *pickups, *dropoffs, depot])]
    header = (2, requests, random.choice([90, 200]), 6, 30)
    return "\n".join(" ".join(map(str, row)) for row in [header, *rows])


def brute_force(instance):
    n = instance.requests

    @cache
    def cheapest(group):
        orders = permutations([*group, *(pickup + n for pickup in group)])
        paired = (o for o in orders if all(o.index(p) < o.index(p + n) for p in group))
        routes = sorted(([0, *o, 2 * n + 1] for o in paired), key=lambda r: instance.cost([r]))
        return next((instance.cost([route]) for route in routes if instance.allows(route)), inf)

    everyone = range(1, n + 1)
    return min(
        cheapest(group) + cheapest(tuple(p for p in everyone if p not in group))
        for size in range(n // 2 + 1)
        for group in combinations(everyone, size)
    )
