"""One run of the optimiser: its tools, its deadline, its best plan and its bound."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.solver.columns import Columns
from engine.solver.enumerator import Enumerator
from engine.solver.heuristic import Heuristic
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import Problem
from engine.solver.partition import Partition
from engine.solver.workers import Workers

TOLERANCE = 1e-3
"""Objectives that differ by less than a tenth of a cent are equal."""


@dataclass(frozen=True)
class Outcome:
    routes: list[Steps]
    """By aircraft, crew by crew."""
    unserved: list[int]
    objective: float
    bound: float
    proven: bool
    columns: int


class Run:
    """Starts from the standing routes, mended, so that there is a lawful plan at every moment."""

    def __init__(
        self, problem: Problem, standing: Sequence[Steps], workers: Workers, deadline: float
    ) -> None:
        self.problem, self.workers = problem, workers
        self._began, self._deadline = workers.elapsed, deadline
        self.chance = np.random.default_rng(0)
        self.enumerator = Enumerator(problem, workers)
        idle = [self.enumerator.idle_steps(crew) for crew in range(len(problem.crews))]
        self.heuristic = Heuristic(problem, idle, standing)
        self.partition = Partition.of(problem, self.heuristic.idle_cost)
        self.plan = self.heuristic.mend()
        self.objective = self.partition.objective(self.plan)
        self.bound = _plain_bound(problem)
        self.columns = len(self.plan)
        """The most columns held at once."""
        if not problem.offers["allowed"][:, : problem.jobs].any():
            self.prove(self.objective)

    @property
    def proven(self) -> bool:
        return self.objective - self.bound <= TOLERANCE

    def by(self, share: float) -> float:
        """The moment, in seconds of the budget, at which this share of the run's time is spent."""
        return self._began + share * (self._deadline - self._began)

    @property
    def share_spent(self) -> float:
        return (self.workers.elapsed - self._began) / (self._deadline - self._began)

    def seconds_until(self, share: float) -> float:
        return self.by(share) - self.workers.elapsed

    def prepare(self) -> bool:
        """Build the crews' graphs. False if they are too large for the time allowed."""
        return self.enumerator.prepare(self._deadline - self._began, self.by(0.3))

    def may_go_on(self, share: float = 1.0) -> bool:
        return not self.proven and self.workers.elapsed < self.by(share)

    def gross_plan(self) -> Columns:
        """The plan with each route at its full cost, as another run would take it."""
        return self.plan.dearer_by(self.heuristic.idle_cost)

    def offer(self, plan: Columns | None) -> bool:
        """Take the plan if it is better. An equal one never displaces the standing plan."""
        if plan is None or self.partition.objective(plan) > self.objective - TOLERANCE / 2:
            return False
        self.plan, self.objective = plan, self.partition.objective(plan)
        return True

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.objective))

    def outcome(self) -> Outcome:
        return Outcome(
            self.heuristic.settled_routes(self.plan),
            self.partition.unserved(self.plan).tolist(),
            self.objective,
            self.objective if self.proven else self.bound,
            self.proven,
            self.columns,
        )


def _plain_bound(problem: Problem) -> float:
    """What the patients would cost if flying were free: the bound until there is a better one."""
    patients, offers = problem.patients, problem.offers
    ride = problem.gap[:, patients["origin"], patients["destination"]][problem.crews["chart"]]
    delay = offers["first_pickup"] + ride - problem.turnaround - patients["delay_from"]
    served = np.where(
        offers["allowed"], patients["delay_rate"] * delay + offers["surcharge"], np.inf
    )
    least = served.min(axis=0, initial=np.inf)
    jobs = problem.jobs
    return float(
        np.minimum(least[:jobs], patients["unserved_cost"][:jobs]).sum() + least[jobs:].sum()
    )
