"""Plans made by insertion: the standing plan mended, and then improved by ruin and recreate."""

from collections.abc import Sequence
from copy import deepcopy
from functools import cached_property

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.insertion import ROTA, Desk, Draft, anneal, insert_jobs
from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.problem import NO_STEP, Problem, most_steps
from engine.solver.kernel.route import cost_route, new_track

_STRANDED = 1e12
_HEAT = 0.2  # Of the cost of flying a typical job.


class Heuristic:
    def __init__(self, problem: Problem, idle: Sequence[Steps], standing: Sequence[Steps]) -> None:
        self._problem, self._idle, self._standing = problem, idle, standing
        self._crew_of = np.repeat(np.arange(len(problem.crews)), problem.crews["aircraft"])
        self._desk = self._new_desk()
        self.idle_cost: Floats = np.array([self.cost(*route) for route in enumerate(idle)])
        """By crew. Where the only way home is by more work, it is more than any plan costs."""
        if np.isinf(self.idle_cost).any():
            flown = sum(
                self.cost(*route)
                for route in zip(self._crew_of.tolist(), self._kept(), strict=True)
            )
            ceiling = flown + problem.patients["unserved_cost"].sum() + 1
            self.idle_cost[np.isinf(self.idle_cost)] = min(ceiling, _STRANDED)

    def cost(self, crew: int, steps: Steps) -> float:
        return cost_route(self._problem, crew, steps, True, self._desk.track)

    def mend(self, opening: float = 1.0) -> Columns:
        """Keep what is lawful of each standing route, and insert the other jobs, dearest first."""
        problem, draft = self._problem, self._draft(self._kept())
        order = np.argsort(-problem.patients["unserved_cost"][: problem.jobs], kind="stable")
        insert_jobs(problem, draft, order[draft.holder[order] < 0], 0.0, opening, self._desk)
        return self._columns(draft)

    def improve(self, plan: Columns, rounds: int, seed: int, halt: Ints) -> Columns:
        """Safe to call from several threads."""
        problem, routes, desk = self._problem, self.routes(plan), self._new_desk()
        best = self._draft(routes, desk)
        current, trial = deepcopy(best), deepcopy(best)
        jobs = problem.patients[: problem.jobs]
        gap = problem.gap[0]
        flying = np.median(gap[jobs["origin"], jobs["destination"]]) * problem.crews["rate"].mean()
        anneal(
            problem,
            best,
            current,
            trial,
            self.neighbours,
            rounds,
            _HEAT * flying,
            seed,
            desk,
            halt,
        )
        return self._columns(best)

    def routes(self, plan: Columns) -> list[Steps]:
        """A route for each aircraft. Those of one crew are handed out in order."""
        routes = [self._idle[crew] for crew in self._crew_of.tolist()]
        next_aircraft = np.searchsorted(self._crew_of, np.arange(len(self._idle)))
        for crew, steps in zip(plan.crew, plan.steps, strict=True):
            routes[next_aircraft[crew]] = steps[steps != NO_STEP]
            next_aircraft[crew] += 1
        return routes

    def settled_routes(self, plan: Columns) -> list[Steps]:
        """`routes`, keeping each standing route that serves the same jobs at no more cost."""
        routes = self.routes(plan)
        for aircraft, (crew, kept) in enumerate(
            zip(self._crew_of.tolist(), self._standing, strict=True)
        ):
            route = routes[aircraft]
            same_jobs = len(kept) and set(kept[kept >= 0]) == set(route[route >= 0])
            if same_jobs and self.cost(crew, kept) <= self.cost(crew, route) + 1e-6:
                routes[aircraft] = kept
        return routes

    def _kept(self) -> list[Steps]:
        return [
            self._lawful_part(*route)
            for route in zip(self._crew_of.tolist(), self._standing, strict=True)
        ]

    def _lawful_part(self, crew: int, steps: Steps) -> Steps:
        if not len(steps) or self.cost(crew, steps) < np.inf:
            return steps if len(steps) else self._idle[crew]
        patients = np.maximum(steps, ~steps)
        kept = patients >= self._problem.jobs
        for job in steps[steps >= 0]:
            if self.cost(crew, steps[kept | (patients == job)]) < np.inf:
                kept |= patients == job
        return steps[kept] if (steps[kept] >= 0).any() else self._idle[crew]

    def _draft(self, routes: Sequence[Steps], desk: Desk | None = None) -> Draft:
        problem, track = self._problem, (desk or self._desk).track
        draft = Draft(
            np.zeros(len(routes), ROTA),
            np.full((len(routes), most_steps(problem)), NO_STEP, np.int16),
            np.full(problem.jobs, -1, np.int64),
        )
        for aircraft, (crew, route) in enumerate(zip(self._crew_of.tolist(), routes, strict=True)):
            cost = cost_route(problem, crew, route, True, track)
            _, rides, _, detention = track.tally[0].item()
            steps = _every_step(track.rides[:rides].tolist(), problem.jobs)
            jobs = [step for step in steps if step >= 0]
            slots = problem.crews["slots"][crew] - problem.patients["counted"][jobs].sum()
            draft.rotas[aircraft] = (crew, len(steps), slots, cost, detention, False)
            draft.steps[aircraft, : len(steps)] = steps
            draft.holder[jobs] = aircraft
        return draft

    def _columns(self, draft: Draft) -> Columns:
        busy = (draft.steps >= 0).any(axis=1)
        crew = self._crew_of[busy]
        cost = draft.rotas["cost"][busy] - self.idle_cost[crew]
        return Columns.of(crew, cost, draft.steps[busy], self._problem.jobs)

    @cached_property
    def neighbours(self) -> Ints:
        """For each job, all jobs, from those that could most easily share an aircraft with it."""
        jobs, gap = self._problem.patients[: self._problem.jobs], self._problem.gap[0]
        origin, destination = jobs["origin"], jobs["destination"]
        alongside = gap[origin][:, origin] + gap[destination][:, destination]
        following = 2 * gap[destination][:, origin]
        waiting = np.maximum(0, jobs["ready"][None, :] - jobs["deadline"][:, None])
        distance = np.minimum(alongside, np.minimum(following, following.T)) + waiting + waiting.T
        return np.ascontiguousarray(np.argsort(distance, axis=1, kind="stable"))

    def _new_desk(self) -> Desk:
        problem = self._problem
        trial = np.zeros(most_steps(problem) + 2, np.int16)
        return Desk(trial, np.zeros(problem.jobs, np.int64), new_track(problem))


def _every_step(rides: list[tuple[int, int, int, int]], jobs: int) -> list[int]:
    """Steps with a dropoff for each patient, so that any one patient can be taken out."""
    events = [(off, ~patient) for patient, _, off, _ in rides]
    events += [(on, patient) for patient, on, _, _ in rides if patient < jobs]
    return [step for _, step in sorted(events)]
