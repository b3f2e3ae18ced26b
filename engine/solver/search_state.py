"""The state of one search: its deadline, its incumbent plan and its lower bound."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.solver.columns import Columns
from engine.solver.duals import Duals
from engine.solver.heuristic import Heuristic
from engine.solver.kernel.jit import Flags, Steps
from engine.solver.kernel.legs import min_direct_rides
from engine.solver.kernel.problem import ProblemData
from engine.solver.like_jobs import LikeJobs
from engine.solver.master import MasterProblem
from engine.solver.pricing import Pricer
from engine.solver.workers import Workers

TOLERANCE = 1e-3
"""Objectives that differ by less than a tenth of a cent are equal."""


@dataclass(frozen=True)
class Outcome:
    routes: list[Steps]
    """By aircraft, type by type."""
    unserved: list[int]
    objective: float
    bound: float
    proven: bool
    columns: int
    duals: Duals | None = None
    """For a later search of a problem with the same rows."""


class SearchState:
    """Starts from what is lawful of the standing routes, so that there is always a plan."""

    def __init__(
        self, problem: ProblemData, standing: Sequence[Steps], workers: Workers, deadline: float
    ) -> None:
        self.like_jobs = LikeJobs(problem, standing)
        self.problem = problem = self.like_jobs.problem
        self.workers = workers
        self._began, self._deadline = workers.elapsed, deadline
        self.random = np.random.default_rng(0)
        self.pricer = Pricer(self.like_jobs, workers)
        idle = [
            self.pricer.idle_steps(vehicle_type)
            for vehicle_type in range(len(problem.vehicle_types))
        ]
        self.heuristic = Heuristic(problem, idle, standing)
        self.master = MasterProblem.of(problem, self.heuristic.idle_cost)
        self.plan = self.heuristic.construct()
        self.objective = self.master.objective(self.plan)
        """What a better plan must beat. A cutoff may put it below that of `plan`."""
        self.bound = _plain_bound(problem)
        self.duals: Duals | None = None
        """The best so far that hold for every route."""
        self.columns = len(self.plan)
        """The most columns held at once."""
        if not problem.assignments["allowed"][:, : problem.jobs].any():
            self.prove(self.objective)

    @property
    def proven(self) -> bool:
        return self.objective - self.bound <= TOLERANCE

    def leaving_out(self, fewest: int, most: int, until: float) -> Self:
        """A search among the plans that leave so many jobs unserved. It shares the graphs."""
        branch = copy(self)
        branch.master = replace(self.master, unserved_between=(fewest, most))
        branch._began, branch._deadline = self.workers.elapsed, self.by(until)
        return branch

    def restricted(self, until: float) -> Self:
        """A search with graphs of its own, whose bound holds for those graphs alone."""
        restricted = self.leaving_out(*self.master.unserved_between, until)
        restricted.pricer = Pricer(self.like_jobs, self.workers)
        return restricted

    def by(self, share: float) -> float:
        """The moment, in seconds of the budget, at which this share of the time is spent."""
        return self._began + share * self.seconds

    @property
    def seconds(self) -> float:
        return self._deadline - self._began

    @property
    def share_spent(self) -> float:
        return (self.workers.elapsed - self._began) / self.seconds

    def seconds_until(self, until: float) -> float:
        return self.by(until) - self.workers.elapsed

    def build_graphs(self, until: float, apart: Flags | None = None, share: bool = False) -> bool:
        """Build the vehicle types' graphs. False if they are too large for the time allowed."""
        return self.pricer.build_graphs(self.seconds, self.by(until), apart, share)

    def may_go_on(self, until: float = 1.0) -> bool:
        return not self.proven and self.workers.elapsed < self.by(until)

    def gross_plan(self) -> Columns:
        """The plan with each route at its full cost, as another search would take it."""
        return self.plan.dearer_by(self.heuristic.idle_cost)

    def consider(self, plan: Columns | None) -> bool:
        """Take the plan if it is better. An equal one never displaces the standing plan."""
        if plan is None or self.master.objective(plan) > self.objective - TOLERANCE / 2:
            return False
        self.plan, self.objective = plan, self.master.objective(plan)
        return True

    def consider_columns(self, columns: Columns | None) -> bool:
        """`consider`, for a whole solution of the master problem."""
        return columns is not None and self.consider(self.like_jobs.named(columns))

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.objective))

    def outcome(self) -> Outcome:
        return Outcome(
            self.heuristic.settled_routes(self.plan),
            self.master.unserved(self.plan).tolist(),
            self.master.objective(self.plan),
            self.objective if self.proven else self.bound,
            self.proven,
            self.columns,
            self.duals,
        )


def _plain_bound(problem: ProblemData) -> float:
    """What the patients would cost if flying were free: the bound until there is a better one."""
    patients, assignments = problem.patients, problem.assignments
    delay = assignments["first_pickup"] + min_direct_rides(problem) - patients["delay_from"]
    served = np.where(
        assignments["allowed"], patients["delay_rate"] * delay + assignments["surcharge"], np.inf
    )
    least = served.min(axis=0, initial=np.inf)
    jobs = problem.jobs
    return float(
        np.minimum(least[:jobs], patients["unserved_cost"][:jobs]).sum() + least[jobs:].sum()
    )
