"""The pool: every column that a plan below some cost could use, and the search among them."""

import numpy as np

from engine.solver.columns import Columns
from engine.solver.cuts import Cuts, violated_cuts
from engine.solver.duals import Certificate
from engine.solver.generation import RootRelaxation
from engine.solver.pricing import PricingRequest
from engine.solver.relaxation import Relaxation
from engine.solver.search_state import TOLERANCE, SearchState
from engine.solver.selection import Choice, select_columns

_COLUMNS_IN_ALL = 2**20
_LEAST_ROOM = 400  # For each vehicle type.
_FIRST_THRESHOLD = 0.5  # Of a job's cost.
_FAR = 0.6  # Of a job's cost.
_FEW_COLUMNS = 120  # CP-SAT settles this many sooner than another round of cuts would.
_CUTS_PER_ROUND = 15
_STALLED = 0.1  # Two rounds of cuts that close less than this share of the gap.


class Pool:
    """Every plan that costs less than both `covered` and the incumbent uses only these columns."""

    def __init__(self, state: SearchState, root: RootRelaxation) -> None:
        self._state, self._root = state, root
        self.covered = root.certificate.bound
        self.columns = root.columns
        self.job_cost = root.job_cost
        self.basis = root.basis
        self.certificate = root.certificate
        """Holds for the columns of the pool."""
        self.cuts = Cuts.none(state.master)
        share = np.clip((80 / state.problem.jobs) ** 2, 0.25, 1)
        self._threshold = _FIRST_THRESHOLD * root.job_cost * share
        self._room = _COLUMNS_IN_ALL // 8**2
        self._relaxation: Relaxation | None = None

    @property
    def can_widen(self) -> bool:
        """Whether a better plan might use other columns, and there is room for them."""
        return (
            self.covered < self._state.objective - TOLERANCE / 2 and self._room <= _COLUMNS_IN_ALL
        )

    @property
    def plan_is_far(self) -> bool:
        """Whether the plan is so far above the pool's bound that a better one is worth a search."""
        return self._state.objective - self.certificate.bound > _FAR * self.job_cost

    def widen(self, until: float) -> None:
        """Enumerate every column whose reduced cost is below the threshold, and then raise that."""
        state, root = self._state, self._root.certificate
        gap = state.objective - root.bound
        # Stopping just short of the gap would only mean enumerating again.
        threshold = gap if gap < 1.3 * self._threshold else self._threshold
        most = max(_LEAST_ROOM, self._room // len(root.zero))
        request = PricingRequest(root.duals.jobs, root.zero + threshold, most, slack=threshold)
        found = state.pricer.price(request, state.heuristic.idle_cost, state.by(until))
        reached = max(0.0, float((found.reached - root.zero).min()))
        self.covered = max(self.covered, root.bound + reached)
        self.columns = Columns.join([found.columns, self.columns]).distinct()
        self.certificate = Certificate.over(state.master, self.certificate.duals, self.columns)
        state.columns = max(state.columns, len(self.columns))
        self._threshold = 2 * max(reached, threshold / 8)
        self._room *= 8 if self._room < _COLUMNS_IN_ALL or reached < threshold - TOLERANCE else 1
        self._relaxation = None

    def tighten(self, rounds: int, until: float) -> None:
        """Raise the bound with rounds of cuts, and drop the columns that it shows too dear."""
        state = self._state
        bounds: list[float] = []
        while state.may_go_on(until) and (relaxation := self._solve(until)):
            bounds.append(self.certificate.bound)
            if len(bounds) > rounds or not self._worth_cutting(bounds):
                return
            most = max(_CUTS_PER_ROUND, state.problem.jobs // 4)
            split = relaxation.columns, relaxation.shares
            cuts = violated_cuts(state.master, *split, most, state.workers, state.by(until))
            if not len(cuts):
                return
            # Glop's time grows with cuts and columns that have long been idle, so it starts afresh.
            if len(relaxation.cuts) > 2 * _CUTS_PER_ROUND + 2 * len(self.cuts):
                self._relaxation, self.cuts = None, self.cuts + cuts
            else:
                relaxation.add_cuts(cuts)

    def choose(self, most: int, until: float) -> bool:
        """Let CP-SAT choose among the columns of least reduced cost. True if it saw them all."""
        state, certificate = self._state, self.certificate
        reduced = certificate.reduced_costs(self.columns)
        order = np.argsort(reduced, kind="stable")
        order = order[reduced[order] <= state.objective - certificate.bound]
        # Leaving out a few would only mean solving nearly the same model twice.
        most = len(order) if len(order) < 1.5 * most else most
        columns, ceiling = self.columns[order[:most]], state.objective - TOLERANCE / 2

        def select(_: int, columns: Columns) -> Choice:
            return select_columns(
                state.master, columns, certificate, ceiling, lambda: state.seconds_until(until)
            )

        [choice] = state.workers.map(select, [columns], state.by(until))
        state.consider_columns(choice.plan)
        if choice.exhaustive:
            left_out = certificate.bound + reduced[order[most]] if most < len(order) else np.inf
            state.prove(min(self.covered, left_out))
        return most == len(order) and choice.exhaustive

    def new_relaxation(self) -> Relaxation:
        """A relaxation that starts from the cuts that bind and the most promising columns."""
        relaxation = Relaxation(self._state.master)
        relaxation.add_cuts(self.cuts)
        relaxation.add(self.basis)
        order = np.argsort(self.certificate.reduced_costs(self.columns), kind="stable")
        relaxation.add(self.columns[order[: 4 * self._state.problem.jobs]])
        return relaxation

    def _worth_cutting(self, bounds: list[float]) -> bool:
        gap = min(self._state.objective, self.covered) - bounds[-1]
        stalled = len(bounds) > 2 and bounds[-1] - bounds[-3] < _STALLED * gap
        return gap > TOLERANCE and not stalled and len(self.columns) >= _FEW_COLUMNS

    def _solve(self, until: float) -> Relaxation | None:
        state = self._state
        relaxation = self._relaxation = self._relaxation or self.new_relaxation()
        solved = relaxation.solve_over(self.columns, lambda: state.seconds_until(until))
        if solved is None:
            return None
        self.certificate = solved
        self.basis, self.cuts = relaxation.basis(), self.certificate.duals.cuts
        state.consider_columns(relaxation.whole_plan())
        state.prove(min(self.covered, self.certificate.bound))
        reduced = solved.reduced_costs(self.columns)
        self.columns = self.columns[reduced <= state.objective - self.certificate.bound]
        return relaxation
