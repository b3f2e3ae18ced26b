"""Mid-size days and repairs, as the work that the optimiser is given."""

from contextlib import contextmanager
from datetime import timedelta
from itertools import count, pairwise

import engine
from engine import Budget
from engine.solver import solve
from engine.solver.packing import PackedWork
from engine.solver.search_state import SearchState
from engine.solver.workers import Workers
from simulations.days import generate_day
from simulations.disruptions import Rates, generate_disruptions
from tests.desk import budget


def works_of(day, disrupt=lambda plan: (), solver=solve):
    """The work of the nightly plan, then that of the repair after each event."""
    works = []

    def noting(work, budget, ahead):
        works.append(work)
        return solver(work, budget, ahead)

    state = engine.open_day(day)
    plan = engine.repair(state, None, None, budget(), solver=noting)
    for event in disrupt(plan):
        state = engine.apply(state, engine.admit(state, event, plan, None))
        plan = engine.repair(state, plan, None, budget(), solver=noting)
    return works


def disrupted_works(seed, requests, aircraft, most_events):
    """The first event comes while a patient is on a leg that is not their last."""
    day = generate_day(seed, requests=requests, aircraft=aircraft, windows=seed % 2 == 0)

    def disrupt(plan):
        legs = (pair for route in plan.routes for pair in pairwise(route.legs))
        shared = min(a.takeoff for a, b in legs if set(a.patients) & set(b.patients))
        at = shared + timedelta(minutes=1)
        gust = {"id": "gust", "type": "wind_changed", "wind": {"from_deg": 200, "speed_kt": 35}}
        later = [e for e in generate_disruptions(day, seed, Rates().times(2)) if e.at > at]
        return [engine.parse_event(gust | {"at": at.isoformat()}, day), *later][:most_events]

    return works_of(day, disrupt)


def ticking(readings, threads=1):
    """A budget that runs out once its clock has been read so often."""
    clock = count()
    return Budget(10, lambda: 10 * next(clock) / readings, threads)


@contextmanager
def prepared_search(work):
    packed = PackedWork(work)
    with Workers(budget()) as workers:
        state = SearchState(packed.problem, packed.standing(), workers, deadline=300)
        assert state.build_graphs(until=1)
        yield state
