"""The diving heuristic, which rounds the relaxation into most of a plan."""

import numpy as np

from engine.solver.columns import Columns
from engine.solver.duals import Duals
from engine.solver.pool import Pool
from engine.solver.pricing import PricingRequest
from engine.solver.search_state import SearchState

_JOBS_PER_FIX = 60  # A large day fixes several columns between solves.
_NEGLIGIBLE = 1e-6
_MOST_PRICINGS = 2
_COLUMNS_PER_JOB = 8
_LEAST_COLUMNS = 16
_EFFORT = 50_000
_JUMP = 2  # Times a job's cost, for each column that was rounded.
_MARGIN = 0.1  # Of a job's cost.
_TAKEN = -1e12  # As a dual value, it keeps a job out of every route.


def dive(state: SearchState, pool: Pool, jobs_left: int, until: float) -> Columns:
    """Fix the columns with the largest shares, solving again each time, until few jobs are left."""
    descent = _Descent(state, pool, until)
    while descent.waiting > jobs_left:
        if not descent.solve():
            # With no time to solve again, the last solution is still better than insertion.
            descent.fix(roundings=descent.waiting, jobs_left=0)
            break
        if not descent.fix(descent.roundings, jobs_left):
            break
    return state.like_jobs.named(descent.fixed)


class _Descent:
    def __init__(self, state: SearchState, pool: Pool, until: float) -> None:
        self._state, self._until, self._job_cost = state, until, pool.job_cost
        self._relaxation, self._columns = pool.new_relaxation(), pool.columns
        self._room = state.master.right_sides
        self._fixed: list[int] = []

    @property
    def waiting(self) -> int:
        return int(self._room[: self._state.master.jobs].sum())

    @property
    def roundings(self) -> int:
        return 1 + self.waiting // _JOBS_PER_FIX

    @property
    def fixed(self) -> Columns:
        return self._relaxation.columns[np.array(self._fixed, np.int64)]

    def solve(self) -> bool:
        """A jump in value means that the pool lacks columns for the rest, so pricing adds some."""
        state, relaxation = self._state, self._relaxation
        expected = relaxation.value + self._job_cost * self.roundings * _JUMP
        for pricings_left in range(_MOST_PRICINGS, -1, -1):
            solved = relaxation.solve_over(self._columns, lambda: state.seconds_until(self._until))
            if solved is None:
                return False
            if relaxation.value < expected or not pricings_left:
                break
            self._columns = Columns.join([self._columns, self._priced(solved.duals)])
        state.consider_columns(relaxation.whole_plan())
        return True

    def fix(self, roundings: int, jobs_left: int) -> bool:
        """Fix the whole columns and so many split ones. False if none fits."""
        master, relaxation, before = self._state.master, self._relaxation, self.waiting
        shares = relaxation.shares
        order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares > _NEGLIGIBLE)]
        for column, needs in zip(
            order.tolist(), master.matrix(relaxation.columns[order]).T, strict=True
        ):
            fits = column not in self._fixed and (self._room >= needs).all()
            if fits and roundings and self.waiting > jobs_left:
                relaxation.fix(column)
                self._fixed.append(column)
                self._room = self._room - needs
                roundings -= shares[column] < 1 - _NEGLIGIBLE
        waiting, spare = np.split(self._room > 0, [master.jobs])
        columns = self._columns
        self._columns = columns[(columns.total(~waiting) == 0) & spare[columns.vehicle_type]]
        return self.waiting < before

    def _priced(self, duals: Duals) -> Columns:
        state, margin = self._state, _MARGIN * self._job_cost
        waiting, spare = np.split(self._room > 0, [state.master.jobs])
        request = PricingRequest(
            np.where(waiting, duals.jobs, _TAKEN),
            np.where(spare, duals.entry_values() + margin, -np.inf),
            most=max(_LEAST_COLUMNS, _COLUMNS_PER_JOB * self.waiting // max(1, spare.sum())),
            slack=margin,
            effort=_EFFORT,
        )
        return state.pricer.price(request, state.heuristic.idle_cost, state.by(self._until)).columns
