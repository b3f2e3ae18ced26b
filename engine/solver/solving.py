"""The optimiser's entry points, in the terms of the remaining work."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.solver.packing import PackedWork
from engine.solver.params import DEFAULT_PARAMS, SearchParams
from engine.solver.precedence import as_flown, search_with_waits
from engine.solver.search_state import SearchState
from engine.solver.ties import has_free_flying, with_least_flying
from engine.solver.workers import Workers
from engine.work import Budget, Hop, Shape, Solution, Start, Work, part_of


def solve(
    work: Work,
    budget: Budget,
    ahead: Callable[[Solution], None] | None = None,
    params: SearchParams = DEFAULT_PARAMS,
) -> Solution:
    """The best plan for the work, with proof if the budget allows.

    Where flying is free, a second search looks among equally good plans for the least of it.
    """
    packed = PackedWork(work)
    early = (lambda outcome: ahead(packed.solution(outcome))) if ahead else None
    problem, standing = packed.problem, packed.standing()
    if not has_free_flying(problem):
        return packed.solution(search_with_waits(problem, standing, budget, early, params))
    first = part_of(budget, params.share_before_tie_break * budget.seconds)
    best = search_with_waits(problem, standing, first, early, params)
    return packed.solution(with_least_flying(problem, best, budget, params))


def patch(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """As a planner patches: keep the standing routes, and fit the rest in where it is cheapest."""
    packed = PackedWork(work)
    with Workers(budget) as workers:
        state = SearchState(packed.problem, packed.standing(), workers, budget.seconds)
    return packed.solution(as_flown(state, state.outcome()))


def follow(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    """The same legs at their earliest lawful times, or None if they break a rule."""
    carried = {patient for hop in hops for patient in hop.patients}
    jobs = tuple(job for job in work.jobs if job.request.id in carried)
    packed = PackedWork(replace(work, jobs=jobs, starts=(start,)), {h.destination for h in hops})
    timed = packed.hops(0, packed.steps(hops))
    return timed if timed is not None and _shape(timed) == _shape(hops) else None


def _shape(hops: Sequence[Hop]) -> list[Shape]:
    return [hop.shape for hop in hops]
