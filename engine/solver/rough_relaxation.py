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
        self.shortfall: Floats = np.zeros(master.jobs)
        """By job: how much of it the last solution neither covers nor pays to leave out.

        Negative if it is covered twice.
        """
        self.duals = Duals.of_jobs(master, estimate)
        self.columns = master.no_columns()
        self.shares: Floats = np.zeros(0)
        """By column, in the last solution."""
        self.room = master.right_sides
        """What the fixed columns leave of each row."""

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
            initial_primal_weight=1 / (_PRIMAL_WEIGHT * max(1.0, np.median(self.duals.jobs))),
            primal_weight_update_smoothing=0,
        )
        params.termination_criteria.iteration_limit = _STEPS
        start = pdlp.PrimalAndDualSolution()
        start.primal_solution = np.append(self.duals.jobs, self.duals.vehicle_types)
        start.dual_solution = -self.shares[active]
        program = self._dual_program(self.columns[active], low, high)
        result = pdlp.primal_dual_hybrid_gradient(program, params, start)
        if not len(result.primal_solution):
            return  # PDLP refuses costs of absurd sizes.
        self.shares = np.zeros(len(self.columns))
        self.shares[active] = -result.dual_solution
        by_job, by_type = np.split(result.primal_solution, [jobs])
        self.duals = replace(self.duals, jobs=by_job, vehicle_types=by_type)
        uncovered = (self.room - program.constraint_matrix.T @ self.shares[active])[:jobs]
        self.shortfall = np.where(by_job < self._master.unserved_cost, uncovered, 0)

    def _active(self) -> NDArray[np.bool_]:
        """Of the columns that still fit, those in use and the most promising of the others."""
        fits = self._master.fits(self.columns, self.room)
        gains = np.where(self.shares > _NEGLIGIBLE, -np.inf, self.duals.gains(self.columns))
        most = _COLUMNS_PER_JOB * int(self.room[: self._master.jobs].sum())
        if most < np.count_nonzero(fits):
            fits &= gains <= np.partition(gains[fits], most)[most]
        return fits

    def _dual_program(self, columns: Columns, low: Floats, high: Floats) -> pdlp.QuadraticProgram:
        """The dual values are its variables, so that every step keeps them inside their limits."""
        jobs, types = self._master.jobs, len(self._master.aircraft)
        rows = np.vstack([columns.places, jobs + columns.vehicle_type])
        cells = np.nonzero(rows >= 0)[1], rows[rows >= 0]
        program = pdlp.QuadraticProgram()
        program.resize_and_initialize(jobs + types, len(columns))
        program.objective_vector = -self.room.astype(np.float64)
        program.constraint_matrix = sparse.csc_matrix(
            (np.ones(len(cells[0])), cells), (len(columns), jobs + types)
        )
        program.constraint_upper_bounds = columns.cost
        program.variable_lower_bounds = np.append(low, np.full(types, -np.inf))
        program.variable_upper_bounds = np.append(high, np.zeros(types))
        return program
