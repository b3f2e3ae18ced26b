"""Good plans without proof: cheapest insertion, and ruin and recreate on top of it."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.problem import NO_STEP, Problem
from engine.solver.kernel.route import Track, cost_route

ROTA = record(
    crew=np.int64,
    length=np.int64,
    slots=np.int64,
    cost=np.float64,
    detention=np.float64,
    touched=np.bool_,
)

_MOST_ROUTES_RUINED = 4
_BLINK = 0.1  # The chance that recreating overlooks an aircraft.


class Draft(NamedTuple):
    """A plan with a row for each aircraft. Each pickup in `steps` has its dropoff."""

    rotas: Records
    steps: Steps
    holder: Ints
    """By job: its aircraft, or -1."""


class Desk(NamedTuple):
    trial: Steps
    loose: Ints
    track: Track


@kernel
def insert_jobs(
    problem: Problem, draft: Draft, jobs: Ints, blink: float, opening: float, desk: Desk
) -> None:
    """Put each job, in this order, where it adds least. One that adds too much stays unserved.

    An idle aircraft's cost is weighed by `opening`: below 1, it counts on later jobs to share it.
    """
    for job in jobs:
        least = problem.patients[job].unserved_cost
        chosen = pickup_at = dropoff_at = -1
        for aircraft in range(len(draft.rotas)):
            rota = draft.rotas[aircraft]
            if (
                not problem.offers[rota.crew, job].allowed
                or problem.patients[job].counted > rota.slots
            ):
                continue
            if blink > 0 and np.random.random() < blink:
                continue
            weight = opening if rota.length == 0 else 1.0
            extra, first, second = _best_places(problem, draft, aircraft, job, least / weight, desk)
            if first >= 0:
                least, chosen, pickup_at, dropoff_at = extra * weight, aircraft, first, second
        if chosen >= 0:
            steps = desk.trial[: _with_job(draft, chosen, job, pickup_at, dropoff_at, desk)]
            _assign(problem, draft, chosen, steps, desk)


@kernel
def anneal(
    problem: Problem,
    best: Draft,
    current: Draft,
    trial: Draft,
    neighbours: Ints,
    rounds: int,
    heat: float,
    seed: int,
    desk: Desk,
    halt: Ints,
) -> None:
    """Improve `best`. The three drafts start out equal, and the heat falls to a fiftieth."""
    np.random.seed(seed)
    best_cost = current_cost = _objective(problem, best)
    for done in range(rounds):
        if halt[0]:
            return
        count = _ruin(problem, trial, neighbours[np.random.randint(problem.jobs)], desk)
        insert_jobs(problem, trial, desk.loose[:count], _BLINK, np.random.uniform(0.2, 1.0), desk)
        cost = _objective(problem, trial)
        if cost < current_cost - heat * 0.02 ** (done / rounds) * np.log(np.random.random()):
            current_cost = cost
            _copy(trial, current, trial.rotas, np.bool_(False))
        else:
            _copy(current, trial, trial.rotas, np.bool_(False))
        if current_cost < best_cost - 1e-6:
            best_cost = current_cost
            _copy(current, best, trial.rotas, np.bool_(True))


@inlined
def _best_places(
    problem: Problem, draft: Draft, aircraft: Whole, job: Whole, least: float, desk: Desk
) -> tuple[float, Whole, Whole]:
    """The least extra cost below `least`, and the steps before which the job gets on and off."""
    rota, facts = draft.rotas[aircraft], problem.patients[job]
    spec = problem.crews[rota.crew]
    minutes = problem.minutes[spec.chart]
    # The job may fill a paid wait, so the screen below credits it with all of the detention.
    fixed = problem.offers[rota.crew, job].surcharge - rota.detention
    pickup_at = dropoff_at = -1
    for first in range(rota.length + 1):
        before, after = _airports_around(problem, draft, aircraft, first)
        to_origin = minutes[before, facts.origin] - minutes[before, after]
        for second in range(first, rota.length + 1):
            if second == first:
                added = minutes[facts.origin, facts.destination] + minutes[facts.destination, after]
            else:
                left, right = _airports_around(problem, draft, aircraft, second)
                added = minutes[facts.origin, after] - minutes[left, right]
                added += minutes[left, facts.destination] + minutes[facts.destination, right]
            if fixed + spec.rate * (to_origin + added) < least:
                steps = desk.trial[: _with_job(draft, aircraft, job, first, second, desk)]
                extra = (
                    cost_route(problem, rota.crew, steps, np.bool_(True), desk.track) - rota.cost
                )
                if extra < least:
                    least, pickup_at, dropoff_at = extra, first, second
    return least, pickup_at, dropoff_at


@inlined
def _airports_around(
    problem: Problem, draft: Draft, aircraft: Whole, place: Whole
) -> tuple[Whole, Whole]:
    rota = draft.rotas[aircraft]
    before, after = problem.crews[rota.crew].airport, problem.crews[rota.crew].base
    if place > 0:
        before = _airport_of(problem, draft.steps[aircraft, place - 1])
    if place < rota.length:
        after = _airport_of(problem, draft.steps[aircraft, place])
    return before, after


@inlined
def _airport_of(problem: Problem, step: Whole) -> Whole:
    return problem.patients[step].origin if step >= 0 else problem.patients[~step].destination


@inlined
def _with_job(
    draft: Draft, aircraft: Whole, job: Whole, first: Whole, second: Whole, desk: Desk
) -> Whole:
    """Write the longer route to `desk.trial`, and return its length."""
    length = draft.rotas[aircraft].length
    for place in range(length):
        desk.trial[place + (place >= first) + (place >= second)] = draft.steps[aircraft, place]
    desk.trial[first], desk.trial[second + 1] = job, ~job
    return length + 2


@inlined
def _assign(problem: Problem, draft: Draft, aircraft: Whole, steps: Steps, desk: Desk) -> None:
    rota = draft.rotas[aircraft]
    rota.cost = cost_route(problem, rota.crew, steps, np.bool_(True), desk.track)
    rota.detention = desk.track.tally[0].detention
    rota.length, rota.slots, rota.touched = len(steps), problem.crews[rota.crew].slots, True
    for place in range(draft.steps.shape[1]):
        step = steps[place] if place < len(steps) else NO_STEP
        draft.steps[aircraft, place] = step
        if step >= 0:
            draft.holder[step] = aircraft
            rota.slots -= problem.patients[step].counted


@inlined
def _ruin(problem: Problem, draft: Draft, nearest: Ints, desk: Desk) -> Whole:
    """Take jobs off a few routes near one job, and shuffle them into `desk.loose`."""
    for aircraft in range(len(draft.rotas)):
        draft.rotas[aircraft].touched = False
    count, routes = 0, np.random.randint(1, _MOST_ROUTES_RUINED + 1)
    for job in nearest:
        aircraft = draft.holder[job]
        if aircraft == -1:
            count = _loosen(draft, job, count, desk)
        elif aircraft >= 0 and not draft.rotas[aircraft].touched:
            share = min(1.0, 1.5 * np.random.random())
            length = 0
            for step in draft.steps[aircraft, : draft.rotas[aircraft].length]:
                if step >= 0 and (step == job or np.random.random() < share):
                    count = _loosen(draft, step, count, desk)
                patient = step if step >= 0 else ~step
                if patient >= problem.jobs or draft.holder[patient] == aircraft:
                    desk.trial[length] = step
                    length += 1
            _assign(problem, draft, aircraft, desk.trial[:length], desk)
            routes -= 1
        if routes == 0:
            break
    for job in desk.loose[:count]:
        draft.holder[job] = -1
    return count


@inlined
def _loosen(draft: Draft, job: Whole, count: Whole, desk: Desk) -> Whole:
    draft.holder[job] = -2  # Not to be loosened twice.
    place = np.random.randint(count + 1)
    desk.loose[count] = desk.loose[place]
    desk.loose[place] = job
    return count + 1


@inlined
def _objective(problem: Problem, draft: Draft) -> float:
    total = 0.0
    for aircraft in range(len(draft.rotas)):
        total += draft.rotas[aircraft].cost
    for job in range(problem.jobs):
        total += problem.patients[job].unserved_cost if draft.holder[job] < 0 else 0.0
    return total


@inlined
def _copy(source: Draft, target: Draft, changes: Records, whole: Flag) -> None:
    for aircraft in range(len(source.rotas)):
        if whole or changes[aircraft].touched:
            target.rotas[aircraft] = source.rotas[aircraft]
            for place in range(source.steps.shape[1]):
                target.steps[aircraft, place] = source.steps[aircraft, place]
    for job in range(len(source.holder)):
        target.holder[job] = source.holder[job]
