"""The optimiser's entry points, in the terms of the remaining work."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.solver.packing import Packed
from engine.solver.run import Run
from engine.solver.search import search
from engine.solver.workers import Workers
from engine.work import Budget, Hop, Solution, Start, Work


def solve(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """The best plan for the work, with proof if the budget allows."""
    packed = Packed(work)
    early = (lambda outcome: ahead(packed.solution(outcome))) if ahead else None
    return packed.solution(search(packed.problem, packed.standing(), budget, early))


def patch(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """As a planner patches: keep the standing routes, and fit the rest in where it is cheapest."""
    packed = Packed(work)
    with Workers(budget) as workers:
        return packed.solution(
            Run(packed.problem, packed.standing(), workers, budget.seconds).outcome()
        )


def follow(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    """The same legs at their earliest lawful times, or None if they break a rule."""
    carried = {patient for hop in hops for patient in hop.patients}
    jobs = tuple(job for job in work.jobs if job.request.id in carried)
    packed = Packed(replace(work, jobs=jobs, starts=(start,)))
    timed = packed.hops(0, packed.steps(hops))
    return timed if timed is not None and _shape(timed) == _shape(hops) else None


def _shape(hops: Sequence[Hop]) -> list[tuple[str, str, frozenset[str]]]:
    return [(hop.origin, hop.destination, hop.patients) for hop in hops]
