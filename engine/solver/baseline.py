"""The method without its shortcuts, to measure them against: every column, straight to CP-SAT."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.solver.duals import Certificate, Duals
from engine.solver.enumerator import Wanted
from engine.solver.packing import Packed
from engine.solver.run import Run
from engine.solver.selection import select_columns
from engine.solver.workers import Workers
from engine.work import Budget, Solution, Work

_COLUMNS_PER_CREW = 1_000_000


def solve_by_full_enumeration(
    work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None
) -> Solution:
    """A `Solver` that gives what CP-SAT has when time is up, or else leaves every job unserved."""
    packed = Packed(work)
    with Workers(budget) as workers:
        run = Run(packed.problem, packed.standing(), workers, budget.seconds)
        partition = replace(run.partition, least_routes=0)
        run.plan = partition.no_columns()
        run.objective = partition.objective(run.plan)
        if run.may_go_on() and run.enumerator.prepare(np.inf, run.by(1)):
            duals = Duals.of_jobs(partition, np.zeros(partition.jobs))
            wanted = Wanted(duals.jobs, np.full(len(duals.crews), np.inf), _COLUMNS_PER_CREW)
            found = run.enumerator.find(wanted, run.heuristic.idle_cost, run.by(1))
            columns = found.columns.distinct()
            run.columns = len(columns)
            certificate = Certificate.of(partition, duals, found.least)
            choice = select_columns(
                partition, columns, certificate, run.objective, lambda: budget.remaining
            )
            run.offer(choice.plan)
            if choice.exhaustive and np.isposinf(found.reached).all():
                run.prove(run.objective)
        return packed.solution(run.outcome())
