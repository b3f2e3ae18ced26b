"""Plans made by insertion: the standing plan patched, and then improved by ruin and recreate."""

from collections.abc import Sequence
from copy import deepcopy
from functools import cached_property

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.annealing import Course, anneal
from engine.solver.kernel.insertion import Workspace, insert_jobs
from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.legs import typical_cost, typical_transits
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData, most_steps
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import new_schedule
from engine.solver.kernel.working_plan import ROUTE, VISIT, WorkingPlan, assign

_STRANDED = 1e12
_TEMPERATURE = 0.3  # Of the cost of flying a typical job.
_LENIENT_SHARE = 0.7
_FIRST_PRICE = 0.02  # Of its unserved cost,
_GROWTH = 3.0  # and what that gains if a job stays out for all the lenient rounds.


class Heuristic:
    def __init__(
        self, problem: ProblemData, idle: Sequence[Steps], standing: Sequence[Steps]
    ) -> None:
        self._problem, self._idle, self._standing = problem, idle, standing
        self._type_of = np.repeat(
            np.arange(len(problem.vehicle_types)), problem.vehicle_types["aircraft"]
        )
        self._workspace = self._new_workspace()
        self.idle_cost: Floats = np.array([self.cost(*route) for route in enumerate(idle)])
        """By vehicle type. If the only way home is by more work, more than any plan costs."""
        if np.isinf(self.idle_cost).any():
            flown = sum(
                self.cost(*route)
                for route in zip(self._type_of.tolist(), self._kept(), strict=True)
            )
            ceiling = flown + problem.patients["unserved_cost"].sum() + 1
            self.idle_cost[np.isinf(self.idle_cost)] = min(ceiling, _STRANDED)

    def cost(self, vehicle_type: int, steps: Steps) -> float:
        return cost_route(self._problem, vehicle_type, steps, True, self._workspace.schedule)

    def construct(self, opening: float = 1.0) -> Columns:
        """Keep what is lawful of each standing route, and insert the other jobs, dearest first."""
        problem, plan = self._problem, self._working_plan(self._kept())
        order = np.argsort(-problem.patients["unserved_cost"][: problem.jobs], kind="stable")
        insert_jobs(problem, plan, order[plan.holder[order] < 0], 0.0, opening, self._workspace)
        return self.with_outbounds(self._columns(plan))

    def improve(self, start: Columns, rounds: int, lenient: bool, halt: Ints) -> Columns:
        """Safe to call from several threads.

        No annealing crosses the cost of leaving a job out. With `lenient`, that first costs little,
        and then more for the jobs that stay out: so the hard ones are placed before the easy.
        """
        problem, workspace = self._problem, self._new_workspace()
        best = self._working_plan(self.routes(start), workspace)
        jobs = problem.patients[: problem.jobs]
        direct = typical_transits(problem)[jobs["origin"], jobs["destination"]]
        temperature = _TEMPERATURE * typical_cost(problem, float(np.median(direct)))
        costs = jobs["unserved_cost"].copy()
        first = int(_LENIENT_SHARE * rounds) if lenient and (best.holder < 0).any() else 0
        for course in (
            Course(first, temperature, _FIRST_PRICE * costs, _GROWTH / max(1, first)),
            Course(rounds - first, temperature, costs, 0.0),
        ):
            plans = best, deepcopy(best), deepcopy(best)
            anneal(problem, *plans, self.neighbours, course, 2 - lenient, workspace, halt)
        return self._columns(best)

    def routes(self, plan: Columns) -> list[Steps]:
        """A route for each aircraft. Those of one vehicle type are handed out in order."""
        routes = [self._idle[vehicle_type] for vehicle_type in self._type_of.tolist()]
        next_aircraft = np.searchsorted(self._type_of, np.arange(len(self._idle)))
        for vehicle_type, steps in zip(plan.vehicle_type, plan.steps, strict=True):
            routes[next_aircraft[vehicle_type]] = steps[steps != NO_STEP]
            next_aircraft[vehicle_type] += 1
        return routes

    def settled_routes(self, plan: Columns) -> list[Steps]:
        """`routes`, keeping each standing route that serves the same jobs at no more cost."""
        routes = self.routes(plan)
        for aircraft, (vehicle_type, kept) in enumerate(
            zip(self._type_of.tolist(), self._standing, strict=True)
        ):
            route = routes[aircraft]
            same_jobs = len(kept) and set(kept[kept >= 0]) == set(route[route >= 0])
            if same_jobs and self.cost(vehicle_type, kept) <= self.cost(vehicle_type, route) + 1e-6:
                routes[aircraft] = kept
        return routes

    def with_outbounds(self, plan: Columns) -> Columns:
        """Less the returns whose outbound job it leaves out. Insertion pays no heed to those."""
        orphans = self._without_outbound(plan.steps.ravel())
        if not len(orphans):
            return plan
        return self._columns(self._working_plan(self.without(self.routes(plan), orphans)))

    def without(self, routes: Sequence[Steps], jobs: Ints) -> list[Steps]:
        """The routes less these jobs, and less whatever is then unlawful or has no outbound."""
        routes = list(routes)
        while len(jobs):
            for aircraft, steps in enumerate(routes):
                if (dropped := np.isin(np.maximum(steps, ~steps), jobs)).any():
                    routes[aircraft] = self._lawful_part(self._type_of[aircraft], steps[~dropped])
            jobs = self._without_outbound(np.concatenate(routes))
        return routes

    def _without_outbound(self, steps: Steps) -> Ints:
        served = steps[steps >= 0].astype(np.int64)
        outbounds = self._problem.patients["outbound"][served]
        awaited = (outbounds >= 0) & (outbounds < self._problem.jobs)
        return served[awaited & ~np.isin(outbounds, served)] if awaited.any() else served[:0]

    def _kept(self) -> list[Steps]:
        return [
            self._lawful_part(*route)
            for route in zip(self._type_of.tolist(), self._standing, strict=True)
        ]

    def _lawful_part(self, vehicle_type: int, steps: Steps) -> Steps:
        if not len(steps) or self.cost(vehicle_type, steps) < np.inf:
            return steps if len(steps) else self._idle[vehicle_type]
        patients = np.maximum(steps, ~steps)
        kept = patients >= self._problem.jobs
        for job in steps[steps >= 0]:
            if self.cost(vehicle_type, steps[kept | (patients == job)]) < np.inf:
                kept |= patients == job
        return steps[kept] if (steps[kept] >= 0).any() else self._idle[vehicle_type]

    def _working_plan(
        self, routes: Sequence[Steps], workspace: Workspace | None = None
    ) -> WorkingPlan:
        problem, schedule = self._problem, (workspace or self._workspace).schedule
        plan = WorkingPlan(
            np.zeros(len(routes), ROUTE),
            np.full((len(routes), most_steps(problem)), NO_STEP, np.int16),
            np.zeros((len(routes), most_steps(problem) + 2), VISIT),
            np.full(problem.jobs, -1, np.int64),
        )
        plan.routes["vehicle_type"] = self._type_of
        for aircraft, route in enumerate(routes):
            assign(problem, plan, aircraft, route, schedule)
        return plan

    def _columns(self, plan: WorkingPlan) -> Columns:
        busy = (plan.steps >= 0).any(axis=1)
        vehicle_type = self._type_of[busy]
        cost = plan.routes["cost"][busy] - self.idle_cost[vehicle_type]
        return Columns.of(vehicle_type, cost, plan.steps[busy], self._problem.jobs)

    @cached_property
    def neighbours(self) -> Ints:
        """For each job, all jobs, from those that could most easily share an aircraft with it."""
        jobs, transit = (
            self._problem.patients[: self._problem.jobs],
            typical_transits(self._problem),
        )
        origin, destination = jobs["origin"], jobs["destination"]
        alongside = transit[origin][:, origin] + transit[destination][:, destination]
        following = 2 * transit[destination][:, origin]
        windows = self._problem.assignments[:, : len(jobs)]
        opens = windows["first_pickup"].min(axis=0, where=windows["allowed"], initial=NEVER)
        closes = windows["last_dropoff"].max(axis=0, where=windows["allowed"], initial=0)
        waiting = np.maximum(0, opens[None, :] - closes[:, None])
        distance = np.minimum(alongside, np.minimum(following, following.T)) + waiting + waiting.T
        return np.ascontiguousarray(np.argsort(distance, axis=1, kind="stable"))

    def _new_workspace(self) -> Workspace:
        problem = self._problem
        trial = np.zeros(2 * most_steps(problem) + 2, np.int16)
        return Workspace(trial, np.zeros(problem.jobs, np.int64), new_schedule(problem))
