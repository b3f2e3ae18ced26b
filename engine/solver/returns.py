"""Returns that may have to wait for their outbound trip, which can be on another aircraft.

Usually the outbound's deadline binds, so it lands before the return is ready and nothing here is
needed. An urgent outbound, or a grace period, lets it land later. Then one route's times depend on
another's, which columns cannot express, so the search branches on when each return is *released*:
at its own `ready` or at its outbound's landing, whichever is later.

A branch gives each release a window. Its problem lets the return leave from the window's start, and
waives the detention that a later release might save. That makes its optimum a lower bound, which
is exact once the window is a single minute.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush

import numpy as np

from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule
from engine.solver.params import SearchParams
from engine.solver.search import search
from engine.solver.search_state import TOLERANCE, Outcome, SearchState
from engine.solver.workers import SLOW_S, Workers
from engine.work import Budget, part_of


@dataclass(frozen=True, order=True)
class _Branch:
    bound: float
    windows: dict[int, tuple[int, int]] = field(compare=False)
    """By return: its earliest and latest release."""

    def relaxation(self, problem: ProblemData, penalty: float) -> ProblemData:
        """An outbound that lands outside its window is penalised, as a rider cannot be barred."""
        patients = problem.patients.copy()
        for job, (first, last) in self.windows.items():
            outbound = patients[patients["outbound"][job]]
            if first > patients["ready"][job]:
                outbound["branch_from"] = max(outbound["branch_from"], first)
            outbound["branch_until"] = min(outbound["branch_until"], last)
            outbound["branch_penalty"] = penalty
            patients["ready"][job], patients["most_hold"][job] = first, last - first
        return problem._replace(patients=patients)

    def split(self, job: int, release: int, bound: float) -> Iterator["_Branch"]:
        first, last = self.windows[job]
        release = release if first <= release <= last else (first + last) // 2
        for window in ((release, release), (first, release - 1), (release + 1, last)):
            if window[0] <= window[1]:
                yield _Branch(bound, self.windows | {job: window})


def search_with_returns(
    problem: ProblemData,
    standing: Sequence[Steps],
    budget: Budget,
    ahead: Callable[[Outcome], None] | None,
    params: SearchParams,
) -> Outcome:
    """`search`, with no return leaving before its outbound has landed. Best bound first."""
    windows = _release_windows(problem)
    if not windows:
        return search(problem, standing, budget, ahead, params)
    with Workers(budget) as workers:
        state = SearchState(problem, standing, workers, budget.seconds)
    best = with_lawful_returns(state, state.outcome())

    def consider(outcome: Outcome) -> Outcome:
        nonlocal best, ahead
        lawful = with_lawful_returns(state, outcome)
        if lawful.objective < best.objective - TOLERANCE / 2:
            best = lawful
        if ahead and budget.elapsed >= SLOW_S:
            send, ahead = ahead, None
            send(best)
        return lawful

    branches, unresolved, columns = [_Branch(best.bound, windows)], np.inf, 0
    share = params.first_branch_share
    while branches and branches[0].bound < best.objective - TOLERANCE:
        seconds = params.budget_share * budget.seconds - budget.elapsed
        if seconds <= 0:
            break
        branch = heappop(branches)
        relaxed = branch.relaxation(problem, penalty=best.objective + 1)
        slow = consider if ahead else None
        outcome = search(relaxed, best.routes, part_of(budget, share * seconds), slow, params)
        bound, columns = max(branch.bound, outcome.bound), max(columns, outcome.columns)
        understated = outcome.objective < consider(outcome).objective - TOLERANCE
        release = _worst_guess(problem, relaxed, outcome.routes) if understated else None
        for child in branch.split(*release, bound) if release else ():
            heappush(branches, child)
        unresolved = unresolved if release else min(unresolved, bound)
        share = params.later_branch_share
    bound = min(best.objective, unresolved, *(branch.bound for branch in branches))
    proven = best.objective - bound <= TOLERANCE
    return replace(best, bound=best.objective if proven else bound, proven=proven, columns=columns)


def with_returns_held(problem: ProblemData, routes: Sequence[Steps]) -> ProblemData:
    """The problem with each return ready only once these routes have landed its outbound."""
    returns = np.flatnonzero(problem.patients["outbound"] >= 0)
    held = problem._replace(patients=problem.patients.copy()) if len(returns) else problem
    ready, outbounds = held.patients["ready"], held.patients["outbound"][returns]
    # Holding one return can put back the landing that another is waiting for.
    while (
        len(returns) and ((landings := _timed(held, routes)[1][outbounds]) > ready[returns]).any()
    ):
        ready[returns] = np.maximum(ready[returns], landings)
    return held


def objective_of(problem: ProblemData, routes: Sequence[Steps]) -> float:
    costs, _ = _timed(with_returns_held(problem, routes), routes)
    return float(costs.sum() + problem.patients["unserved_cost"][_unserved(problem, routes)].sum())


def with_lawful_returns(state: SearchState, outcome: Outcome) -> Outcome:
    """The outcome as it would really be flown, less any return that cannot wait so long."""
    problem, routes = state.problem, outcome.routes
    if not _release_windows(problem):
        return outcome
    while True:
        held = with_returns_held(problem, routes)
        wait = held.patients["ready"] - problem.patients["ready"]
        broken = (
            routes[aircraft] for aircraft in np.flatnonzero(np.isinf(_timed(held, routes)[0]))
        )
        jobs = np.array([job for steps in broken for job in steps if job >= 0 and wait[job]])
        if not len(jobs):
            break
        routes = state.heuristic.without(routes, jobs[[np.argmax(wait[jobs])]])
    objective, unserved = objective_of(problem, routes), _unserved(problem, routes).tolist()
    # What was proven with no return held does not carry over, since holding can save detention.
    return Outcome(routes, unserved, objective, 0.0, False, outcome.columns)


def _release_windows(problem: ProblemData) -> dict[int, tuple[int, int]]:
    """For each return whose outbound could land after it is ready."""
    patients, windows = problem.patients, {}
    for job in np.flatnonzero(patients["outbound"] >= 0).tolist():
        assignments = problem.assignments[:, patients["outbound"][job]]
        latest = int(assignments["last_dropoff"][assignments["allowed"]].max(initial=-NEVER))
        if latest > patients["ready"][job] and problem.assignments["allowed"][:, job].any():
            windows[job] = int(patients["ready"][job]), latest
    return windows


def _worst_guess(
    problem: ProblemData, relaxed: ProblemData, routes: Sequence[Steps]
) -> tuple[int, int] | None:
    """The return to branch on, with its true release. None if every window is a single minute."""
    held, patients = with_returns_held(problem, routes), relaxed.patients
    (true_costs, _), (costs, landings) = _timed(held, routes), _timed(relaxed, routes)
    releases, guesses = held.patients["ready"], []
    for steps, error in zip(routes, np.abs(true_costs - costs).tolist(), strict=True):
        on_route = np.maximum(steps, ~steps)
        # While a return on its route may be held, an outbound is excused for landing too early.
        excuses = (landings[on_route] < patients["branch_from"][on_route]).any()
        for job in steps[steps >= 0].tolist():
            if width := patients["most_hold"][job]:
                guesses.append((excuses, releases[job] > patients["ready"][job], error, width, job))
    return (max(guesses)[-1], int(releases[max(guesses)[-1]])) if guesses else None


def _timed(problem: ProblemData, routes: Sequence[Steps]) -> tuple[Floats, Ints]:
    """Each route's cost, and the landing of each patient who is on a lawful one."""
    schedule, types = new_schedule(problem), problem.vehicle_types
    costs, landings = np.zeros(len(routes)), np.full(len(problem.patients), -NEVER)
    for aircraft, vehicle_type in enumerate(np.repeat(range(len(types)), types["aircraft"])):
        costs[aircraft] = cost_route(problem, vehicle_type, routes[aircraft], True, schedule)
        if costs[aircraft] < np.inf:
            rides = schedule.rides[: schedule.totals[0]["rides"]]
            landings[rides["patient"]] = schedule.stops["landing"][rides["alighted"]]
    return costs, landings


def _unserved(problem: ProblemData, routes: Sequence[Steps]) -> Ints:
    return np.setdiff1d(np.arange(problem.jobs), np.concatenate([np.zeros(0, np.int16), *routes]))
