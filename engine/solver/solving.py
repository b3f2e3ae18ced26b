"""The optimiser's entry points, in the terms of the remaining work."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.solver.packing import Packed
from engine.solver.search import Outcome, search
from engine.work import Budget, Hop, Solution, Start, Work


def solve(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """The best plan for the work, with proof if the budget allows."""
    packed = Packed(work)
    standing = [packed.steps(start.standing) for _, start in packed.starts]
    early = ahead and (lambda outcome: ahead(_solution(packed, outcome)))
    return _solution(packed, search(packed.problem, standing, budget, early))


def patch(work: Work, budget: Budget, ahead: Callable[[Solution], None] | None = None) -> Solution:
    """What a planner does by hand: keep the standing routes and fit the rest in where it is cheapest."""
    from engine.solver.search import _Search
    from engine.solver.workers import Workers

    packed = Packed(work)
    standing = [packed.steps(start.standing) for _, start in packed.starts]
    return _solution(packed, _Search(packed.problem, standing, Workers(budget)).outcome())


def follow(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    """The same legs at their earliest lawful times, or None if they break a rule."""
    carried = {patient for hop in hops for patient in hop.patients}
    jobs = tuple(job for job in work.jobs if job.request.id in carried)
    packed = Packed(replace(work, jobs=jobs, starts=(start,)))
    timed = packed.hops(0, packed.steps(hops))
    return timed if timed is not None and _shape(timed) == _shape(hops) else None


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    from engine.solver.warming import warm_up

    warm_up()


def _shape(hops: Sequence[Hop]) -> list[tuple[str, str, frozenset[str]]]:
    return [(hop.origin, hop.destination, hop.patients) for hop in hops]


def _solution(packed: Packed, outcome: Outcome) -> Solution:
    routes = {}
    for (crew, start), steps in zip(packed.starts, outcome.routes, strict=True):
        hops = packed.hops(crew, steps)
        assert hops is not None, "every route of an outcome has been costed"
        routes[start.aircraft.id] = hops
    unserved = tuple(packed.requests[job].id for job in outcome.unserved)
    return Solution(
        routes, unserved, outcome.objective, outcome.bound, outcome.proven, outcome.columns
    )
