"""The method without its shortcuts, to measure them against: every column, straight to CP-SAT."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.solver.duals import Certificate, Duals
from engine.solver.packing import PackedWork
from engine.solver.precedence import as_flown
from engine.solver.pricing import PricingRequest
from engine.solver.search_state import SearchState
from engine.solver.selection import select_columns
from engine.solver.workers import Workers
from engine.work import Budget, Solution, Work

_COLUMNS_PER_TYPE = 1_000_000


def solve_by_full_enumeration(
    work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None
) -> Solution:
    """A `Solver` that gives what CP-SAT has when time is up, or else leaves every job unserved."""
    packed = PackedWork(work)
    with Workers(budget) as workers:
        state = SearchState(packed.problem, packed.standing(), workers, budget.seconds)
        master = replace(state.master, least_routes=0)
        state.plan = master.no_columns()
        state.objective = master.objective(state.plan)
        if state.may_go_on() and state.pricer.build_graphs(np.inf, state.by(1)):
            duals = Duals.of_jobs(master, np.zeros(master.jobs))
            request = PricingRequest(
                duals.jobs, np.full(len(duals.vehicle_types), np.inf), _COLUMNS_PER_TYPE
            )
            found = state.pricer.price(request, state.heuristic.idle_cost, state.by(1))
            columns = found.columns.distinct()
            state.columns = len(columns)
            certificate = Certificate.of(master, duals, found.least)
            choice = select_columns(
                master, columns, certificate, state.objective, lambda: budget.remaining
            )
            state.consider_columns(choice.plan)
            if choice.exhaustive and np.isposinf(found.reached).all():
                state.prove(state.objective)
        return packed.solution(as_flown(state, state.outcome()))
