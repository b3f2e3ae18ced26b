"""The restricted master problem: its linear relaxation over the columns so far, in Glop."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import linear_solver_pb2, pywraplp

from engine.solver.columns import Columns, least
from engine.solver.cuts import Cuts
from engine.solver.duals import Certificate, Duals
from engine.solver.kernel.jit import Floats
from engine.solver.master import MasterProblem

_NEGLIGIBLE = 1e-6
_LEAST_BATCH = 60
_SHORTLIST = 5_000
_EXCESS = 10  # Times the dearest job's unserved cost.


class Relaxation:
    """The relaxation over the columns and cuts added so far. Each solve starts from the last basis.

    `box` gives the lowest and highest dual value of each job, and `confine` moves it.
    """

    def __init__(self, master: MasterProblem, box: tuple[Floats, Floats] | None = None) -> None:
        self._master = master
        self._glop = glop = pywraplp.Solver.CreateSolver("GLOP")
        self._objective = glop.Objective()
        self._job_rows = [glop.Constraint(count, count) for count in master.copies.tolist()]
        self._type_rows = [glop.Constraint(-np.inf, count) for count in master.aircraft.tolist()]
        self._fleet_row = glop.Constraint(master.least_routes, np.inf)
        self._left_out_row = glop.Constraint(*master.unserved_between)
        self._return_rows = [glop.Constraint(0, np.inf) for _ in master.returns]
        self._cut_rows: list[pywraplp.Constraint] = []
        left_out = self._slacks(1)
        for row, job, outbound in zip(
            self._return_rows, master.returns, master.outbounds, strict=True
        ):
            row.SetCoefficient(left_out[job], 1)
            row.SetCoefficient(left_out[outbound], -1)
        for job, unserved in enumerate(left_out):
            self._objective.SetCoefficient(unserved, master.unserved_cost[job])
            self._fleet_row.SetCoefficient(unserved, float(master.needs_route[job]))
            self._left_out_row.SetCoefficient(unserved, 1)
        # The columns so far may be unable to serve as many as a branch asks for.
        excess = glop.NumVar(0, np.inf, "")
        self._left_out_row.SetCoefficient(excess, -1)
        self._objective.SetCoefficient(excess, _EXCESS * master.unserved_cost.max(initial=0))
        self._walls = [*self._slacks(-1), *self._slacks(1)] if box else []
        if box:
            self.confine(*box)
        self._variables: list[pywraplp.Variable] = []
        self._cost_of: dict[tuple[int, bytes], float] = {}
        self._basis_is_infeasible = False
        self._shortlist = master.no_columns()
        self.cuts = Cuts.none(master)
        self.columns = master.no_columns()
        self.value = np.inf
        self.shares: Floats = np.zeros(0)
        """By column, in the last solution."""
        self.left_out = 0.0
        """How many jobs the last solution leaves unserved."""
        self.pressed: NDArray[np.bool_] = np.zeros(master.jobs, np.bool_)
        """By job: whether the box held its dual value back."""

    def confine(self, low: Floats, high: Floats) -> None:
        for wall, cost in zip(self._walls, np.append(-low, high).tolist(), strict=True):
            self._objective.SetCoefficient(wall, cost)

    def add(self, columns: Columns) -> int:
        """Add those that are new or cheaper, and count them."""
        columns = columns[self._unseen(columns)]
        variables = [self._glop.NumVar(0, np.inf, "") for _ in range(len(columns))]
        for variable, vehicle_type, cost, jobs in zip(
            variables,
            columns.vehicle_type.tolist(),
            columns.cost.tolist(),
            columns.jobs(),
            strict=True,
        ):
            self._objective.SetCoefficient(variable, cost)
            self._type_rows[vehicle_type].SetCoefficient(variable, 1)
            self._fleet_row.SetCoefficient(variable, 1)
            for job in jobs:
                self._job_rows[job].SetCoefficient(variable, jobs.count(job))
        _fill(self.cuts, self._cut_rows, columns, variables)
        self._variables += variables
        self.shares = np.append(self.shares, np.zeros(len(columns)))
        self.columns = Columns.join([self.columns, columns])
        return len(columns)

    def add_cuts(self, cuts: Cuts) -> None:
        rows = [self._glop.Constraint(-np.inf, most) for most in cuts.most.tolist()]
        _fill(cuts, rows, self.columns, self._variables)
        self._cut_rows += rows
        self.cuts += cuts
        self._basis_is_infeasible = self.value < np.inf

    def fix(self, column: int) -> None:
        self._variables[column].SetLb(1)
        self._basis_is_infeasible = True

    def solve(self, seconds: float) -> Duals | None:
        """None if Glop ran out of time or failed."""
        use_dual, self._basis_is_infeasible = self._basis_is_infeasible, False
        status = self._run(use_dual, seconds)
        if status == pywraplp.Solver.ABNORMAL:
            # Its first basis was singular. The other method starts from another.
            status = self._run(not use_dual, seconds)
        if status != pywraplp.Solver.OPTIMAL:
            return None
        answer = linear_solver_pb2.MPSolutionResponse()
        self._glop.FillSolutionResponseProto(answer)
        jobs, vehicle_types = len(self._job_rows), len(self._type_rows)
        left_out, _, walls, self.shares = np.split(
            np.array(answer.variable_value), np.cumsum([jobs, 1, len(self._walls)])
        )
        self.left_out = float(left_out.sum())
        self.pressed = walls.reshape(-1, jobs).sum(axis=0) > _NEGLIGIBLE
        self.value = answer.objective_value + self._master.fixed_cost
        by_job, by_type, [fleet, by_count], by_return, by_cut = np.split(
            np.array(answer.dual_value), np.cumsum([jobs, vehicle_types, 2, len(self._return_rows)])
        )
        binding = np.flatnonzero(by_cut < -1e-9)
        return Duals(
            by_job,
            by_type,
            max(0.0, fleet),
            np.maximum(0.0, by_return),
            by_count,
            self.cuts[binding],
            by_cut[binding],
        )

    def solve_over(self, pool: Columns, seconds: Callable[[], float]) -> Certificate | None:
        """Solve as if the whole pool had been added, and give the bound that holds for it.

        A large pool is read only when a shortlist of its best columns has no more to give.
        """
        while duals := self.solve(seconds()):
            if self._shortlist and self._add_best(self._shortlist, duals.gains(self._shortlist)):
                continue
            values = duals.values(pool)
            gains = values - duals.entry_values()[pool.vehicle_type]
            if len(pool) > 2 * _SHORTLIST:
                self._shortlist = pool[least(gains, _SHORTLIST)]
            if not self._add_best(pool, gains):
                return Certificate.over(self._master, duals, pool, values)
        return None

    def _add_best(self, columns: Columns, gains: Floats) -> bool:
        best = least(gains, max(_LEAST_BATCH, self._master.jobs))
        return gains.min(initial=0) < -_NEGLIGIBLE and self.add(columns[np.sort(best)]) > 0

    def basis(self) -> Columns:
        return self.columns[self.shares > _NEGLIGIBLE]

    def whole_plan(self) -> Columns | None:
        """The last solution, if no column is split."""
        whole = np.abs(self.shares - self.shares.round()).max(initial=0) < _NEGLIGIBLE
        times = self.shares.round().astype(np.int64)
        return self.columns[np.repeat(np.arange(len(times)), times)] if whole else None

    def _run(self, use_dual: bool, seconds: float) -> int:
        # Preprocessing would throw the basis away. No proof rests on Glop's precision.
        self._glop.SetSolverSpecificParametersAsString(
            "use_preprocessing:false change_status_to_imprecise:false "
            f"use_dual_simplex:{str(use_dual).lower()}"
        )
        self._glop.SetTimeLimit(int(1 + 1000 * np.clip(seconds, 0, 1e6)))
        return int(self._glop.Solve() if seconds > 0 else pywraplp.Solver.NOT_SOLVED)

    def _slacks(self, sign: int) -> list[pywraplp.Variable]:
        variables = [self._glop.NumVar(0, np.inf, "") for _ in self._job_rows]
        for row, variable in zip(self._job_rows, variables, strict=True):
            row.SetCoefficient(variable, sign)
        return variables

    def _unseen(self, columns: Columns) -> NDArray[np.bool_]:
        unseen = np.zeros(len(columns), np.bool_)
        keys = zip(columns.vehicle_type.tolist(), map(bytes, columns.members), strict=True)
        for row, (key, cost) in enumerate(zip(keys, columns.cost.tolist(), strict=True)):
            if cost < self._cost_of.get(key, np.inf) - 1e-9:
                self._cost_of[key], unseen[row] = cost, True
        return unseen


def _fill(
    cuts: Cuts,
    rows: Sequence[pywraplp.Constraint],
    columns: Columns,
    variables: Sequence[pywraplp.Variable],
) -> None:
    if not rows:
        return
    coefficients = cuts.coefficients(columns)
    at_column, at_cut = np.nonzero(coefficients)
    values = coefficients[at_column, at_cut].tolist()
    for column, cut, value in zip(at_column.tolist(), at_cut.tolist(), values, strict=True):
        rows[cut].SetCoefficient(variables[column], value)
