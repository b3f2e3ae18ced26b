"""The optimiser's entry points, in the terms of the remaining work."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.solver.packing import PackedWork
from engine.solver.params import DEFAULT_PARAMS, SearchParams
from engine.solver.search import search
from engine.solver.search_state import SearchState
from engine.solver.workers import Workers
from engine.work import Budget, Hop, Shape, Solution, Start, Work


def solve(
    work: Work,
    budget: Budget,
    ahead: Callable[[Solution], None] | None = None,
    params: SearchParams = DEFAULT_PARAMS,
) -> Solution:
    """The best plan for the work, with proof if the budget allows."""
    packed = PackedWork(work)
    early = (lambda outcome: ahead(packed.solution(outcome))) if ahead else None
    return packed.solution(search(packed.problem, packed.standing(), budget, early, params))


def patch(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """As a planner patches: keep the standing routes, and fit the rest in where it is cheapest."""
    packed = PackedWork(work)
    with Workers(budget) as workers:
        return packed.solution(
            SearchState(packed.problem, packed.standing(), workers, budget.seconds).outcome()
        )


def follow(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    """The same legs at their earliest lawful times, or None if they break a rule."""
    carried = {patient for hop in hops for patient in hop.patients}
    jobs = tuple(job for job in work.jobs if job.request.id in carried)
    packed = PackedWork(replace(work, jobs=jobs, starts=(start,)))
    timed = packed.hops(0, packed.steps(hops))
    return timed if timed is not None and _shape(timed) == _shape(hops) else None


def _shape(hops: Sequence[Hop]) -> list[Shape]:
    return [hop.shape for hop in hops]
