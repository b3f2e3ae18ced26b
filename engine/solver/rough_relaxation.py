"""The restricted master's relaxation, solved roughly by PDLP, for problems that are slow in Glop.

A few hundred first-order steps from the last solution take a tenth of the simplex method's time.
Any dual values give a true bound, so their error can weaken it but never falsify it.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from ortools.pdlp import solvers_pb2
from ortools.pdlp.python import pdlp
from scipy import sparse

from engine.solver.columns import Columns
from engine.solver.duals import Duals
from engine.solver.kernel.jit import Floats
from engine.solver.master import MasterProblem

_STEPS = 192
_PRIMAL_WEIGHT = 3  # Times a typical dual value.
_COLUMNS_PER_JOB = 10
_NEGLIGIBLE = 1e-3


class RoughRelaxation:
    """It has rows only for the jobs and the vehicle types."""

    def __init__(self, master: MasterProblem, estimate: Floats) -> None:
        self._master = master
        self._walls = np.zeros(2 * master.jobs)
        self.duals = Duals.of_jobs(master, estimate)
        self.columns = master.no_columns()
        self.shares: Floats = np.zeros(0)
        """By column, in the last solution."""
        self.room = master.right_sides
        """What the fixed columns leave of each row."""

    @property
    def shortfall(self) -> Floats:
        """By job: how much of it the last solution leaves uncovered. Negative if covered twice."""
        under, over = np.split(self._walls, 2)
        return under - over

    def add(self, columns: Columns) -> None:
        known, joined = len(self.columns), Columns.join([self.columns, columns])
        rows = np.sort(joined.distinct_rows())
        self.columns = joined[np.append(np.arange(known), rows[rows >= known])]
        self.shares = np.append(self.shares, np.zeros(len(self.columns) - known))

    def fix(self, columns: Columns) -> None:
        self.room = self.room - self._master.matrix(columns).sum(axis=1)

    def solve(self, low: Floats, high: Floats) -> None:
        """With the jobs' dual values between these."""
        jobs, active = self._master.jobs, self._active()
        high = np.minimum(high, self._master.unserved_cost)
        low = np.minimum(low, high)
        params = solvers_pb2.PrimalDualHybridGradientParams(
            l_inf_ruiz_iterations=0,
            initial_primal_weight=_PRIMAL_WEIGHT * max(1.0, np.median(self.duals.jobs)),
            primal_weight_update_smoothing=0,
        )
        params.termination_criteria.iteration_limit = _STEPS
        start = pdlp.PrimalAndDualSolution()
        start.primal_solution = np.append(self._walls, self.shares[active])
        start.dual_solution = np.append(self.duals.jobs, self.duals.vehicle_types)
        program = self._program(self.columns[active], low, high)
        result = pdlp.primal_dual_hybrid_gradient(program, params, start)
        if not len(result.dual_solution):
            return  # PDLP refuses costs of absurd sizes.
        self.shares = np.zeros(len(self.columns))
        self._walls, self.shares[active] = np.split(result.primal_solution, [2 * jobs])
        by_job, by_type = np.split(result.dual_solution, [jobs])
        self.duals = replace(self.duals, jobs=np.clip(by_job, low, high), vehicle_types=by_type)

    def _active(self) -> NDArray[np.bool_]:
        """Of the columns that still fit, those in use and the most promising of the others."""
        fits = self._master.fits(self.columns, self.room)
        gains = np.where(self.shares > _NEGLIGIBLE, -np.inf, self.duals.gains(self.columns))
        most = _COLUMNS_PER_JOB * int(self.room[: self._master.jobs].sum())
        if most < np.count_nonzero(fits):
            fits &= gains <= np.partition(gains[fits], most)[most]
        return fits

    def _program(self, columns: Columns, low: Floats, high: Floats) -> pdlp.QuadraticProgram:
        """Covering a job too little costs `high`, and covering it too much earns `low`."""
        jobs, room = self._master.jobs, self.room.astype(np.float64)
        rows = np.vstack([columns.places, jobs + columns.vehicle_type])
        cells = rows[rows >= 0], np.nonzero(rows >= 0)[1]
        matrix = sparse.csc_matrix((np.ones(len(cells[0])), cells), (len(room), len(columns)))
        wall = sparse.eye(len(room), jobs, format="csc")
        program = pdlp.QuadraticProgram()
        program.resize_and_initialize(2 * jobs + len(columns), len(room))
        program.objective_vector = np.concatenate([high, -low, columns.cost])
        program.constraint_matrix = sparse.hstack([wall, -wall, matrix], format="csc")
        program.constraint_lower_bounds = np.where(np.arange(len(room)) < jobs, room, -np.inf)
        program.constraint_upper_bounds = room
        program.variable_lower_bounds = np.zeros(2 * jobs + len(columns))
        return program
