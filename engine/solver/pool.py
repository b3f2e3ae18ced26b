"""The pool: every column that a plan below some cost could use, and the search among them."""

import numpy as np

from engine.solver.columns import Columns
from engine.solver.cuts import Cuts, violated_cuts
from engine.solver.duals import Certificate
from engine.solver.enumerator import Wanted
from engine.solver.generation import Root
from engine.solver.relaxation import Relaxation
from engine.solver.run import TOLERANCE, Run
from engine.solver.selection import Choice, select_columns

_COLUMNS_IN_ALL = 2**20
_FIRST_REACH = 0.5  # Of a job's cost.
_FAR = 0.6  # Of a job's cost.
_FEW_COLUMNS = 120  # CP-SAT settles this many sooner than another round of cuts would.
_CUTS_PER_ROUND = 15
_STALLED = 0.1  # Two rounds of cuts that close less than this share of the gap.


class Pool:
    """Every plan that costs less than both `covered` and the run's best uses only these columns."""

    def __init__(self, run: Run, root: Root) -> None:
        self._run, self._root = run, root
        self.covered = root.certificate.bound
        self.columns = root.columns
        self.basis = root.basis
        self.certificate = root.certificate
        """Holds for the columns of the pool."""
        self.cuts = Cuts.none(run.partition)
        self._reach = _FIRST_REACH * root.job_cost * min(1, (80 / run.problem.jobs) ** 2)
        self._room = _COLUMNS_IN_ALL // 8**2
        self._relaxation: Relaxation | None = None

    @property
    def can_widen(self) -> bool:
        """Whether a better plan might use other columns, and there is room for them."""
        return self.covered < self._run.objective - TOLERANCE / 2 and self._room <= _COLUMNS_IN_ALL

    @property
    def plan_is_far(self) -> bool:
        """Whether the plan is so far above the pool's bound that a better one is worth a search."""
        return self._run.objective - self.certificate.bound > _FAR * self._root.job_cost

    def widen(self, share: float) -> None:
        """Enumerate every column whose reduced cost is within reach, then reach further."""
        run, root = self._run, self._root.certificate
        gap = run.objective - root.bound
        # Stopping just short of the gap would only mean enumerating again.
        reach = gap if gap < 1.3 * self._reach else self._reach
        most = max(100, self._room // len(root.zero))
        wanted = Wanted(root.duals.jobs, root.zero + reach, most, slack=reach)
        found = run.enumerator.find(wanted, run.heuristic.idle_cost, run.by(share))
        reached = max(0.0, float((found.reached - root.zero).min()))
        self.covered = max(self.covered, root.bound + reached)
        self.columns = Columns.join([found.columns, self.columns]).distinct()
        self.certificate = Certificate.over(run.partition, self.certificate.duals, self.columns)
        run.columns = max(run.columns, len(self.columns))
        self._reach = 2 * max(reached, reach / 8)
        self._room *= 8 if self._room < _COLUMNS_IN_ALL or reached < reach - TOLERANCE else 1
        self._relaxation = None

    def tighten(self, rounds: int, share: float) -> None:
        """Raise the bound with rounds of cuts, and drop the columns that it shows too dear."""
        run = self._run
        bounds: list[float] = []
        while run.may_go_on(share) and (relaxation := self._solve(share)):
            bounds.append(self.certificate.bound)
            if len(bounds) > rounds or not self._worth_cutting(bounds):
                return
            most = max(_CUTS_PER_ROUND, run.problem.jobs // 4)
            split = relaxation.columns, relaxation.shares
            cuts = violated_cuts(run.partition, *split, most, run.workers, run.by(share))
            if not len(cuts):
                return
            # Glop's time grows with cuts and columns that have long been idle, so it starts afresh.
            if len(relaxation.cuts) > 2 * _CUTS_PER_ROUND + 2 * len(self.cuts):
                self._relaxation, self.cuts = None, self.cuts + cuts
            else:
                relaxation.add_cuts(cuts)

    def choose(self, most: int, share: float) -> bool:
        """Let CP-SAT choose among the columns of least reduced cost. True if it saw them all."""
        run, certificate = self._run, self.certificate
        reduced = certificate.reduced_costs(self.columns)
        order = np.argsort(reduced, kind="stable")
        order = order[reduced[order] <= run.objective - certificate.bound]
        # Leaving out a few would only mean solving nearly the same model twice.
        most = len(order) if len(order) < 1.5 * most else most
        columns, ceiling = self.columns[order[:most]], run.objective - TOLERANCE / 2

        def select(_: int, columns: Columns) -> Choice:
            return select_columns(
                run.partition, columns, certificate, ceiling, lambda: run.seconds_until(share)
            )

        [choice] = run.workers.map(select, [columns], run.by(share))
        run.offer(choice.plan)
        if choice.exhaustive:
            left_out = certificate.bound + reduced[order[most]] if most < len(order) else np.inf
            run.prove(min(self.covered, left_out))
        return most == len(order) and choice.exhaustive

    def new_relaxation(self) -> Relaxation:
        """A relaxation that starts from the cuts that bind and the most promising columns."""
        relaxation = Relaxation(self._run.partition)
        relaxation.add_cuts(self.cuts)
        relaxation.add(self.basis)
        order = np.argsort(self.certificate.reduced_costs(self.columns), kind="stable")
        relaxation.add(self.columns[order[: 4 * self._run.problem.jobs]])
        return relaxation

    def _worth_cutting(self, bounds: list[float]) -> bool:
        gap = min(self._run.objective, self.covered) - bounds[-1]
        stalled = len(bounds) > 2 and bounds[-1] - bounds[-3] < _STALLED * gap
        return gap > TOLERANCE and not stalled and len(self.columns) >= _FEW_COLUMNS

    def _solve(self, share: float) -> Relaxation | None:
        run = self._run
        relaxation = self._relaxation = self._relaxation or self.new_relaxation()
        solved = relaxation.solve_over(self.columns, lambda: run.seconds_until(share))
        if solved is None:
            return None
        self.certificate = solved
        self.basis, self.cuts = relaxation.basis(), self.certificate.duals.cuts
        run.offer(relaxation.whole_plan())
        run.prove(min(self.covered, self.certificate.bound))
        reduced = solved.reduced_costs(self.columns)
        self.columns = self.columns[reduced <= run.objective - self.certificate.bound]
        return relaxation
