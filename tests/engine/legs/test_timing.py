"""The model of a leg in Python, and its compiled form, give the same times."""

from collections import Counter
from dataclasses import replace
from itertools import permutations
from random import Random

import numpy as np

import engine
from engine.explain.trips import straight_trip
from engine.legs.limits import load_faults
from engine.solver.packing import PackedWork
from engine.state.remaining.delivery import Delivery
from engine.work import Hop, Rider
from tests.engine.solver.problems import works_of
from tests.random_days import FEATURES, Dice


def random_works(count):
    for seed in range(count):
        dice = Dice(
            Random(seed),
            [f for f in FEATURES if f not in ("just_in_time", "end_away")][seed % 2 :: 2],
        )
        [work] = works_of(engine.parse_day(dice.day(most_requests=4)))
        yield dice, work


def in_mid_day(dice, work, start):
    """Somewhere else, later, with notice to give and perhaps a leg that the crew expects."""
    ready = start.ready + dice.between(0, 200)
    airport, to = dice.two(dice.codes)
    expected = Hop(airport, to, ready + dice.between(0, 30), 0, frozenset())
    return replace(
        start,
        airport=airport,
        ready=ready,
        notice_until=ready + dice.pick([0, 20, 150]),
        landed=ready - 20,
        on_ground_since=ready - 20,
        duty_min=None,
        standing=(expected,) * dice.chance(60),
    )


def test_a_straight_trip_is_timed_as_the_kernel_times_it(warm_solver):
    seen = Counter()
    for dice, work in random_works(240):
        for idle in work.starts:
            for start in (replace(idle, duty_min=None), in_mid_day(dice, work, idle)):
                packed = PackedWork(replace(work, starts=(start,)))
                for number, job in enumerate(work.jobs):
                    hops = packed.hops(0, np.array([number, ~number], np.int16))
                    if hops is None:
                        continue
                    trip = straight_trip(work, start, job.request)
                    ride = [hop for hop in hops if hop.patients]

                    # The kernel takes the cheapest fuel stops, and the trip the soonest.
                    if packed.problem.vehicle_types[0]["refuels"]:
                        assert trip.dropoff <= ride[-1].landing
                        continue
                    assert trip[:3] == (ride[0].takeoff, ride[0].landing, hops[-1].landing)
                    seen.update(compared=1, closure=bool(trip.waits))
    assert seen["compared"] > 500 and seen["closure"] > 50


def test_deliveries_are_timed_and_judged_as_the_kernel_does(warm_solver):
    lawful = Counter()
    for dice, work in random_works(240):
        if not work.starts:
            continue
        start = in_mid_day(dice, work, work.starts[0])
        on_board = [j.request for j in work.jobs if j.request.destination != start.airport][:2]
        if not on_board or any(load_faults(start.aircraft, on_board, ())):
            continue
        riders = (
            Rider(r, start.ready + dice.between(60, 600), dice.between(1, 3)) for r in on_board
        )
        start = replace(start, riders=tuple(riders))
        packed = PackedWork(replace(work, jobs=(), starts=(start,)))
        for order in permutations(range(len(on_board))):
            trips = [Delivery(start)]
            stops = dict.fromkeys(on_board[rider].destination for rider in order)
            for stop in (*stops, start.aircraft.base):
                trips = [onward for trip in trips for onward in trip.trips_to(work, stop)]
            expected = [trip.hops for trip in trips if trip.lawful]

            assert packed.hops(0, ~np.array(order, np.int16)) in (expected or [None])
            lawful[bool(expected)] += 1
    assert lawful[True] > 30 and lawful[False] > 10
