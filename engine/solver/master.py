"""The master problem: each job in one column or unserved, and at most one column an aircraft."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Floats, Ints
from engine.solver.kernel.problem import ProblemData


@dataclass(frozen=True)
class MasterProblem:
    unserved_cost: Floats
    copies: Ints
    """By job: how many its row asks for. See `like_jobs.py`."""
    aircraft: Ints
    """By vehicle type."""
    fixed_cost: float
    """Of every aircraft's idle route."""
    needs_route: NDArray[np.bool_]
    least_routes: int
    """Columns, plus unserved jobs that `needs_route`, number at least this.

    Thirty jobs at four a route need eight routes, where the relaxation would settle for 7.5.
    """
    returns: Ints
    outbounds: Ints
    """Side by side with `returns`: a return is unserved whenever its outbound job is."""
    unserved_between: tuple[int, int]
    """The fewest and most jobs that are left out, in one branch of the search."""

    @classmethod
    def of(cls, problem: ProblemData, idle_cost: Floats) -> "MasterProblem":
        jobs, aircraft = problem.patients[: problem.jobs], problem.vehicle_types["aircraft"]
        takes = problem.assignments["allowed"][:, : problem.jobs] & jobs["counted"]
        needs_route = takes.any(axis=0)
        slots = np.repeat(np.minimum(problem.vehicle_types["slots"], takes.sum(axis=1)), aircraft)
        # Leaving a job out counts as a route with one slot.
        capacity = np.cumsum(np.sort(np.append(slots, np.ones(problem.jobs, np.int64)))[::-1])
        least_routes = int(np.searchsorted(np.append(0, capacity), needs_route.sum()))
        returns = np.flatnonzero((jobs["outbound"] >= 0) & (jobs["outbound"] < problem.jobs))
        return cls(
            jobs["unserved_cost"],
            jobs["copies"],
            aircraft,
            float(idle_cost @ aircraft),
            needs_route,
            least_routes,
            returns,
            jobs["outbound"][returns],
            (0, problem.jobs),
        )

    @property
    def jobs(self) -> int:
        return len(self.unserved_cost)

    @property
    def right_sides(self) -> Ints:
        """Of the job rows, then the vehicle type rows."""
        return np.append(self.copies, self.aircraft)

    def matrix(self, columns: Columns) -> NDArray[np.int16]:
        """By row and column."""
        matrix = np.zeros((self.jobs + len(self.aircraft) + 1, len(columns)), np.int16)
        for rows in (*columns.places, self.jobs + columns.vehicle_type):
            matrix[rows, np.arange(len(columns))] += 1
        return matrix[:-1]

    def fits(self, columns: Columns, room: Ints) -> NDArray[np.bool_]:
        """By column: whether each of its rows has some room."""
        is_served, is_busy = np.split(room <= 0, [self.jobs])
        fits: NDArray[np.bool_] = (columns.total(is_served) == 0) & ~is_busy[columns.vehicle_type]
        return fits

    def no_columns(self) -> Columns:
        return Columns.of(np.zeros(0, np.int64), np.zeros(0), np.zeros((0, 0), np.int16), self.jobs)

    def unserved(self, plan: Columns) -> Ints:
        return np.setdiff1d(np.arange(self.jobs), plan.steps)

    def returns_without_outbound(self, unserved: Ints) -> Ints:
        return self.returns[np.isin(self.outbounds, unserved) & ~np.isin(self.returns, unserved)]

    def objective(self, plan: Columns) -> float:
        unserved = self.unserved(plan)
        if len(self.returns) and len(self.returns_without_outbound(unserved)):
            return np.inf
        return float(self.fixed_cost + plan.cost.sum() + self.unserved_cost[unserved].sum())
