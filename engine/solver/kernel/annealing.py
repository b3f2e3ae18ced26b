"""Good plans without proof: ruin and recreate, under simulated annealing.

The ruin takes a run of steps from each of a few routes near one job, as in Christiaens and Vanden
Berghe's string removals.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.insertion import Workspace, insert_jobs
from engine.solver.kernel.jit import Floats, Ints, Whole, inlined, kernel
from engine.solver.kernel.problem import ProblemData
from engine.solver.kernel.tails import exchange_tails
from engine.solver.kernel.working_plan import WorkingPlan, assign, copy_routes

_MOST_ROUTES_RUINED = 3
_LONGEST_STRING = 8
_BLINK = 0.1
_EXCHANGES = 0.4  # The share of rounds.
_COOLING = 0.05
_REMOVED = -2


class Course(NamedTuple):
    rounds: int
    temperature: float
    """At the start. It falls by the factor `_COOLING`."""
    prices: Floats
    """By job: what the search, though not the choice of `best`, charges for leaving it out."""
    growth: float
    """The share of its unserved cost by which a job's price rises in each round that it is out."""


@kernel
def anneal(
    problem: ProblemData,
    best: WorkingPlan,
    current: WorkingPlan,
    trial: WorkingPlan,
    neighbours: Ints,
    course: Course,
    seed: int,
    workspace: Workspace,
    halt: Ints,
) -> None:
    """Improve `best`. The three plans start out equal."""
    np.random.seed(seed)
    best_cost, _ = _objectives(problem, best, course.prices)
    for done in range(course.rounds):
        if halt[0]:
            return
        _change(problem, trial, neighbours[np.random.randint(problem.jobs)], workspace)
        cost, priced = _objectives(problem, trial, course.prices)
        if cost < best_cost - 1e-6:
            best_cost = cost
            copy_routes(trial, best, trial.routes, True)
        _, to_beat = _objectives(problem, current, course.prices)
        heat = course.temperature * _COOLING ** (done / course.rounds)
        source, target = current, trial
        if priced < to_beat - heat * np.log(np.random.random()):
            source, target = trial, current
        copy_routes(source, target, trial.routes, False)
        for job in range(problem.jobs if course.growth > 0 else 0):
            is_out = current.holder[job] < 0
            course.prices[job] += is_out * course.growth * problem.patients[job].unserved_cost


@inlined
def _change(problem: ProblemData, plan: WorkingPlan, nearest: Ints, workspace: Workspace) -> None:
    for aircraft in range(len(plan.routes)):
        plan.routes[aircraft].touched = False
    if plan.holder[nearest[0]] >= 0 and np.random.random() < _EXCHANGES:
        exchange_tails(problem, plan, plan.holder[nearest[0]], workspace)
    else:
        count, opening = _ruin(problem, plan, nearest, workspace), np.random.uniform(0.2, 1.0)
        insert_jobs(problem, plan, workspace.removed[:count], _BLINK, opening, workspace)


@inlined
def _ruin(problem: ProblemData, plan: WorkingPlan, nearest: Ints, workspace: Workspace) -> Whole:
    """Take jobs off a few routes near one job, and shuffle them into `workspace.removed`."""
    count, routes = 0, np.random.randint(1, _MOST_ROUTES_RUINED + 1)
    for job in nearest:
        aircraft = plan.holder[job]
        if routes > 0 and aircraft >= 0 and not plan.routes[aircraft].touched:
            count = _remove_string(problem, plan, job, count, workspace)
            routes -= 1
        elif aircraft == -1 and (routes > 0 or np.random.random() < 0.5):
            count = _remove(plan, job, count, workspace)
    for job in workspace.removed[:count]:
        plan.holder[job] = -1
    return count


@inlined
def _remove_string(
    problem: ProblemData, plan: WorkingPlan, job: Whole, count: Whole, workspace: Workspace
) -> Whole:
    """Remove each job that has a step in some run of steps around this job's pickup."""
    aircraft = plan.holder[job]
    steps = plan.steps[aircraft, : plan.routes[aircraft].length]
    size, centre = 1 + np.random.randint(min(len(steps) + 1, _LONGEST_STRING)), 0
    while steps[centre] != job:
        centre += 1
    first = max(0, min(centre - np.random.randint(size), len(steps) - size))
    for step in steps[first : first + size]:
        patient = step if step >= 0 else ~step
        if patient < problem.jobs and plan.holder[patient] == aircraft:
            count = _remove(plan, patient, count, workspace)
    length = 0
    for step in steps:
        patient = step if step >= 0 else ~step
        if patient >= problem.jobs or plan.holder[patient] == aircraft:
            workspace.trial[length] = step
            length += 1
    assign(problem, plan, aircraft, workspace.trial[:length], workspace.schedule)
    return count


@inlined
def _remove(plan: WorkingPlan, job: Whole, count: Whole, workspace: Workspace) -> Whole:
    plan.holder[job] = _REMOVED
    place = np.random.randint(count + 1)
    workspace.removed[count] = workspace.removed[place]
    workspace.removed[place] = job
    return count + 1


@inlined
def _objectives(problem: ProblemData, plan: WorkingPlan, prices: Floats) -> tuple[float, float]:
    """The true one, and that with these prices for the jobs left out."""
    flown = true = priced = 0.0
    for aircraft in range(len(plan.routes)):
        flown += plan.routes[aircraft].cost
    for job in range(problem.jobs):
        if plan.holder[job] < 0:
            true, priced = true + problem.patients[job].unserved_cost, priced + prices[job]
    return flown + true, flown + priced
