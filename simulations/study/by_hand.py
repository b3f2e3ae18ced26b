"""Models of a planner who has no optimiser. Each is a `Solver`."""

from collections.abc import Iterator
from dataclasses import replace

from engine.solver import follow, patch
from engine.state.remaining.delivery import can_finish
from engine.work import Budget, Job, Solution, Start, Work


def in_booking_order(work: Work, budget: Budget, ahead: object = None) -> Solution:
    """Each request in turn goes where it adds least to the routes so far."""
    so_far = patch(replace(work, jobs=()), budget)
    for booked in range(1, len(work.jobs) + 1):
        starts = tuple(replace(s, standing=so_far.routes[s.aircraft.id]) for s in work.starts)
        so_far = patching(replace(work, jobs=work.jobs[:booked], starts=starts), budget)
    return so_far


def patching(work: Work, budget: Budget, ahead: object = None) -> Solution:
    """New and displaced work goes where it adds least, and the rest stays.

    No planner lets routine work keep an urgent patient waiting. So an urgent request that is new,
    or whose flights are disturbed, may have any aircraft, and displace that aircraft's other work.
    """
    pressing = [
        job for job in work.jobs if not job.request.routine and _is_new_or_disturbed(work, job)
    ]
    best, chosen = patch(work, budget), work
    for job in sorted(pressing, key=lambda job: -job.unserved_cost):
        for option in list(_options(chosen, job)):
            trial = patch(option, budget)
            if trial.objective < best.objective and job.request.id not in trial.unserved:
                best, chosen = trial, option
    if chosen is work:
        return best
    # An option may have hidden a standing leg, which needs no notice and so can leave sooner.
    routes = {s.aircraft.id: follow(work, s, best.routes[s.aircraft.id]) for s in work.starts}
    return replace(best, routes={name: hops or () for name, hops in routes.items()})


def _is_new_or_disturbed(work: Work, job: Job) -> bool:
    for start in work.starts:
        if any(job.request.id in hop.patients for hop in start.standing):
            return follow(work, start, start.standing) != start.standing
    return True


def _options(work: Work, job: Job) -> Iterator[Work]:
    """The work with the job taken off its route: left to insertion, or given a cleared aircraft."""
    released = tuple(_without(start, job.request.id) for start in work.starts)
    if not all(
        new == old or can_finish(work, new) for new, old in zip(released, work.starts, strict=True)
    ):
        return
    yield replace(work, starts=released)
    fleet = frozenset(start.aircraft.id for start in released)
    for cleared in released:
        # An aircraft may get home in time only by its standing leg, which needs no notice.
        if cleared.standing and can_finish(work, replace(cleared, standing=())):
            pinned = replace(job, barred=job.barred | fleet - {cleared.aircraft.id})
            yield replace(
                work,
                jobs=(pinned, *(other for other in work.jobs if other.request != job.request)),
                starts=tuple(replace(s, standing=()) if s is cleared else s for s in released),
            )


def _without(start: Start, patient: str) -> Start:
    hops = (replace(hop, patients=hop.patients - {patient}) for hop in start.standing)
    return replace(start, standing=tuple(hops))
