"""Branch and bound over the times at which routes wait for one another. `waits.py` says which do.

Columns cannot express a route whose times depend on another's. So a branch gives each awaited time
a window. Its problem lets those who wait leave as if that time were the window's start, and waives
the detention that a longer hold might save. That makes its optimum a lower bound, which is exact
once the window is a single minute. Usually nobody has to wait, and the first branch settles it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush

import numpy as np

from engine.solver.duals import Duals
from engine.solver.kernel.jit import Ints, Steps
from engine.solver.kernel.problem import ProblemData
from engine.solver.params import SearchParams
from engine.solver.search import search
from engine.solver.search_state import TOLERANCE, Outcome, SearchState
from engine.solver.waits import Awaited, awaited_in, editable, timetable, with_waits
from engine.solver.workers import SLOW_S, Workers
from engine.work import Budget, part_of


@dataclass(frozen=True, order=True)
class _Branch:
    bound: float
    windows: dict[Awaited, tuple[int, int]] = field(compare=False)
    """A window that starts at the harmless time takes in all that is earlier too."""
    duals: Duals | None = field(default=None, compare=False)
    """Its parent's."""

    def relaxation(self, problem: ProblemData, penalty: float) -> ProblemData:
        """A time outside its window is penalised and not barred, since riders must still land."""
        relaxed = editable(problem)
        for awaited, (first, last) in self.windows.items():
            record = awaited.party.record(relaxed)
            record["branch_from"] = first if first > awaited.harmless else 0
            record["branch_until"], record["branch_penalty"] = last, penalty
            for other, rest in awaited.waiting:
                other.hold(relaxed, rest.ends(first))
        for awaited, (_, last) in self.windows.items():
            for other, rest in awaited.waiting:
                record, hold = other.record(relaxed), rest.ends(last) - other.free_since(relaxed)
                record["most_hold"] = max(record["most_hold"], hold)
        return relaxed

    def split(
        self, awaited: Awaited, time: int, bound: float, duals: Duals | None
    ) -> Iterator["_Branch"]:
        """Into two windows, one of which starts at this time."""
        first, last = self.windows[awaited]
        time = max(first + 1, time if first <= time <= last else (first + last) // 2)
        for window in ((time, last), (first, time - 1)):
            yield _Branch(bound, self.windows | {awaited: window}, duals)

    def worst_guess(
        self, problem: ProblemData, relaxed: ProblemData, routes: Sequence[Steps]
    ) -> tuple[Awaited, int] | None:
        """What to branch on, with its true time. None if no open window bears on the routes."""
        true, assumed = timetable(with_waits(problem, routes), routes), timetable(relaxed, routes)
        differ = true.costs != assumed.costs  # Both may be infinite.
        errors = np.abs(np.where(differ, true.costs, 0) - np.where(differ, assumed.costs, 0))
        # While a route may yet be held, what it lands too early for the branch is excused.
        excusing = {
            assumed.aircraft[awaited.party]
            for awaited, (first, _) in self.windows.items()
            if first > max(awaited.harmless, assumed.times.get(awaited.party, first - 1))
            and awaited.party in assumed.aircraft
        }
        guesses = {}
        for awaited, (first, last) in self.windows.items():
            time = max(awaited.harmless, true.times.get(awaited.party, 0))
            waiting = [assumed.aircraft[p] for p, _ in awaited.waiting if p in assumed.aircraft]
            if waiting and first < last:
                excuses = not excusing.isdisjoint(waiting)
                guesses[awaited, time] = excuses, time > first, errors[waiting].max(), last - first
        return max(guesses, key=guesses.__getitem__, default=None)


def search_with_waits(
    problem: ProblemData,
    standing: Sequence[Steps],
    budget: Budget,
    ahead: Callable[[Outcome], None] | None,
    params: SearchParams,
) -> Outcome:
    """`search`, with no route leaving before what it waits for. The best bound goes first."""
    windows = {awaited: (awaited.harmless, awaited.latest) for awaited in awaited_in(problem)}
    if not windows:
        return search(problem, standing, budget, ahead, params)
    with Workers(budget) as workers:
        state = SearchState(problem, standing, workers, budget.seconds)
    best = as_flown(state, state.outcome())

    def consider(outcome: Outcome) -> Outcome:
        nonlocal best, ahead
        flown = as_flown(state, outcome)
        best = flown if flown.objective < best.objective - TOLERANCE / 2 else best
        if ahead and budget.elapsed >= SLOW_S:
            send, ahead = ahead, None
            send(best)
        return flown

    branches, unresolved, columns = [_Branch(0.0, windows)], np.inf, 0
    share = params.first_branch_share
    while branches and branches[0].bound < best.objective - TOLERANCE:
        seconds = params.budget_share * budget.seconds - budget.elapsed
        if seconds <= 0:
            break
        branch = heappop(branches)
        relaxed = branch.relaxation(problem, penalty=best.objective + 1)
        slow = consider if ahead else None
        cutoff = best.objective if branch.duals else np.inf
        time = part_of(budget, share * seconds)
        outcome = search(relaxed, best.routes, time, slow, params, cutoff, branch.duals)
        bound, columns = max(branch.bound, outcome.bound), max(columns, outcome.columns)
        understated = outcome.objective < consider(outcome).objective - TOLERANCE
        guess = branch.worst_guess(problem, relaxed, outcome.routes) if understated else None
        for child in branch.split(*guess, bound, outcome.duals) if guess else ():
            heappush(branches, child)
        unresolved = unresolved if guess else min(unresolved, bound)
        share = params.later_branch_share
    bound = min(best.objective, unresolved, *(branch.bound for branch in branches))
    proven = best.objective - bound <= TOLERANCE
    return replace(best, bound=best.objective if proven else bound, proven=proven, columns=columns)


def as_flown(state: SearchState, outcome: Outcome) -> Outcome:
    """The outcome once each route waits as it must, less the jobs that then no longer fit."""
    problem, routes = state.problem, outcome.routes
    if not awaited_in(problem):
        return outcome
    while True:
        held = with_waits(problem, routes)
        broken = np.flatnonzero(np.isinf(timetable(held, routes).costs))
        jobs = np.array([job for aircraft in broken for job in routes[aircraft] if job >= 0])
        if not len(jobs):
            break
        waited = held.patients["ready"][jobs] - problem.patients["ready"][jobs]
        routes = state.heuristic.without(routes, jobs[[np.argmax(waited)]])
    # What was proven with nobody held does not carry over, since holding can save detention.
    unserved = _unserved(problem, routes).tolist()
    return Outcome(routes, unserved, objective_of(problem, routes), 0.0, False, outcome.columns)


def objective_of(problem: ProblemData, routes: Sequence[Steps]) -> float:
    costs = timetable(with_waits(problem, routes), routes).costs
    return float(costs.sum() + problem.patients["unserved_cost"][_unserved(problem, routes)].sum())


def _unserved(problem: ProblemData, routes: Sequence[Steps]) -> Ints:
    return np.setdiff1d(np.arange(problem.jobs), np.concatenate([np.zeros(0, np.int16), *routes]))
