"""The linear relaxation of set partitioning, and the bound that any dual values give."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Bits, Floats
from engine.solver.partition import Partition


@dataclass(frozen=True)
class Duals:
    jobs: Floats
    crews: Floats
    fleet: float
    cuts: Sequence[tuple[Bits, float]] = ()

    def values(self, columns: Columns) -> Floats:
        """Each column's cost less the dual values of its jobs and cuts."""
        values = columns.cost - columns.total(self.jobs)
        for cut, dual in self.cuts:
            values -= dual * (columns.overlap(cut) >= 2)
        return values

    def entry_values(self) -> Floats:
        """By crew: a column improves the relaxation if its value is below this."""
        return self.crews + self.fleet


@dataclass(frozen=True)
class Certificate:
    """A lower bound. A plan costs at least `bound` plus the reduced costs of its columns."""

    duals: Duals
    bound: float
    zero: Floats
    """By crew: the value of a column whose reduced cost is zero."""
    unserved: Floats
    """By job: the reduced cost of leaving it out."""

    @classmethod
    def of(cls, partition: Partition, duals: Duals, least: Floats) -> "Certificate":
        """`least` is, by crew, at most the value of any column. The duals need not be optimal."""
        crews = np.minimum(0.0, least - duals.fleet)
        unserved = partition.unserved_cost - duals.jobs - duals.fleet * partition.needs_route
        bound = (
            partition.fixed_cost
            + duals.jobs.sum()
            + duals.fleet * partition.least_routes
            + sum(dual for _, dual in duals.cuts)
            + crews @ partition.aircraft
            + np.minimum(0.0, unserved).sum()
        )
        return cls(duals, float(bound), crews + duals.fleet, np.maximum(0.0, unserved))

    def reduced_costs(self, columns: Columns) -> Floats:
        return self.duals.values(columns) - self.zero[columns.crew]


class Relaxation:
    """Glop over the columns added so far. Each solve starts from the last basis."""

    def __init__(self, partition: Partition) -> None:
        self._partition = partition
        self._glop = glop = pywraplp.Solver.CreateSolver("GLOP")
        glop.SetSolverSpecificParametersAsString("use_preprocessing:false")
        self._objective = glop.Objective()
        self._job_rows = [glop.Constraint(1, 1) for _ in partition.unserved_cost]
        self._crew_rows = [glop.Constraint(-np.inf, count) for count in partition.aircraft.tolist()]
        self._fleet_row = glop.Constraint(partition.least_routes, np.inf)
        self._cut_rows: list[tuple[Bits, pywraplp.Constraint]] = []
        for job, cost in enumerate(partition.unserved_cost.tolist()):
            unserved = glop.NumVar(0, np.inf, "")
            self._objective.SetCoefficient(unserved, cost)
            self._job_rows[job].SetCoefficient(unserved, 1)
            self._fleet_row.SetCoefficient(unserved, float(partition.needs_route[job]))
        self._variables: list[pywraplp.Variable] = []
        self._cost_of: dict[tuple[int, bytes], float] = {}
        self.columns = partition.no_columns()
        self.shares: Floats = np.zeros(0)
        """By column, in the last solution."""
        self.value = np.inf

    def add(self, columns: Columns) -> int:
        """Add those that are new or cheaper, and count them."""
        fresh = np.zeros(len(columns), np.bool_)
        for row, (crew, cost) in enumerate(
            zip(columns.crew.tolist(), columns.cost.tolist(), strict=True)
        ):
            key = (crew, columns.members[row].tobytes())
            if cost < self._cost_of.get(key, np.inf) - 1e-9:
                self._cost_of[key], fresh[row] = cost, True
        columns = columns[fresh]
        variables = [self._glop.NumVar(0, np.inf, "") for _ in range(len(columns))]
        facts = zip(
            variables, columns.crew.tolist(), columns.cost.tolist(), columns.jobs(), strict=True
        )
        for variable, crew, cost, jobs in facts:
            self._objective.SetCoefficient(variable, cost)
            self._crew_rows[crew].SetCoefficient(variable, 1)
            self._fleet_row.SetCoefficient(variable, 1)
            for job in jobs:
                self._job_rows[job].SetCoefficient(variable, 1)
        for cut, row in self._cut_rows:
            _fill_cut(row, cut, columns, variables)
        self._variables += variables
        self.columns = Columns.join([self.columns, columns])
        return len(columns)

    def add_cuts(self, cuts: Bits) -> None:
        for cut in cuts:
            row = self._glop.Constraint(-np.inf, 1)
            _fill_cut(row, cut, self.columns, self._variables)
            self._cut_rows.append((cut, row))

    def fix(self, column: int) -> None:
        self._variables[column].SetLb(1)

    def solve(self, seconds: float) -> Duals | None:
        """None if Glop ran out of time or failed."""
        self._glop.SetTimeLimit(int(1 + 1000 * min(seconds, 1e6)))
        if self._glop.Solve() != pywraplp.Solver.OPTIMAL:
            return None
        answer = linear_solver_pb2.MPSolutionResponse()
        self._glop.FillSolutionResponseProto(answer)
        jobs, crews = len(self._job_rows), len(self._crew_rows)
        self.shares = np.array(answer.variable_value[jobs:])
        self.value = answer.objective_value + self._partition.fixed_cost
        duals = np.array(answer.dual_value)
        cut_duals = duals[jobs + crews + 1 :].tolist()
        cuts = [
            (cut, d) for (cut, _), d in zip(self._cut_rows, cut_duals, strict=True) if d < -1e-9
        ]
        return Duals(duals[:jobs], duals[jobs : jobs + crews], max(0.0, duals[jobs + crews]), cuts)


def _fill_cut(
    row: pywraplp.Constraint, cut: Bits, columns: Columns, variables: Sequence[pywraplp.Variable]
) -> None:
    for column in np.flatnonzero(columns.overlap(cut) >= 2).tolist():
        row.SetCoefficient(variables[column], 1)
