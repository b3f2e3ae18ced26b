"""The pool: every column that a plan below some cost could use, and the search among them."""

from collections.abc import Sequence

import numpy as np

from engine.solver.columns import Columns, least
from engine.solver.cuts import Cuts, violated_cuts
from engine.solver.duals import Certificate
from engine.solver.generation import RootRelaxation
from engine.solver.kernel.jit import Floats
from engine.solver.pricing import PricingRequest
from engine.solver.relaxation import Relaxation
from engine.solver.search_state import TOLERANCE, SearchState
from engine.solver.selection import Choice, select_columns

_COLUMNS_IN_ALL = 2**20
_LEAST_ROOM = 400  # For each vehicle type.
_EVEN_ROOM = 0.15  # This share is split evenly, and the rest as the types last needed it.
_FULL = 0.6  # The share of the room that the last widening aims to fill.
_GROWTH = 3.3  # The pool grows about as this power of the threshold.
_FIRST_THRESHOLD = 0.5  # Of a job's cost.
_FAR = 0.6  # Of a job's cost.
_FEW_COLUMNS = 120  # CP-SAT settles this many sooner than another round of cuts would.
_CUTS_PER_ROUND = 15
_STALLED = 0.05  # Two rounds of cuts that close less than this share of the gap.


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
        self._reduced_costs = root.certificate.reduced_costs(root.columns)
        self._shares = np.full(len(root.certificate.zero), 1 / len(root.certificate.zero))
        """By vehicle type: its share of the room."""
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
        return self.gap > _FAR * self.job_cost

    @property
    def gap(self) -> float:
        """Between the plan and the pool's bound."""
        return self._state.objective - self.certificate.bound

    def widen(self, until: float) -> None:
        """Enumerate every column whose reduced cost is below the threshold, and then raise that."""
        state, root = self._state, self._root.certificate
        gap = state.objective - root.bound
        # Stopping just short of the gap would only mean enumerating again.
        threshold = gap if gap < 1.3 * self._threshold else self._threshold
        most = np.maximum(_LEAST_ROOM, self._room * self._shares).astype(np.int64)
        request = PricingRequest(root.duals.jobs, root.zero + threshold, most, slack=threshold)
        found = state.pricer.price(request, state.heuristic.idle_cost, state.by(until))
        reached = max(0.0, float((found.reached - root.zero).min()))
        self.covered = max(self.covered, root.bound + reached)
        self._take(found.columns)
        self._plan_next_widening(found.columns, reached, threshold)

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
        columns, reduced = self.best(2 * most)
        useful = int(np.count_nonzero(reduced <= self.gap))
        # Leaving out a few would only mean solving nearly the same model twice.
        most = useful if useful < 1.5 * most else most
        exhausted = self.choose_among([columns[np.arange(most)]], until)
        if exhausted:
            left_out = self.certificate.bound + reduced[most] if most < useful else np.inf
            self._state.prove(min(self.covered, left_out))
        return exhausted and most == useful

    def choose_among(self, offers: Sequence[Columns], until: float) -> bool:
        """Take the best plan that the columns of any one offer make. True if CP-SAT finished."""
        state = self._state
        ceiling = state.objective - TOLERANCE / 2

        def select(_: int, columns: Columns) -> Choice:
            return select_columns(
                state.master, columns, self.certificate, ceiling, lambda: state.seconds_until(until)
            )

        choices = state.workers.map(select, offers, state.by(until))
        for choice in choices:
            state.consider_columns(choice.plan)
        return all(choice.exhaustive for choice in choices)

    def best(self, count: int) -> tuple[Columns, Floats]:
        """The columns of least reduced cost, in rising order, with those costs."""
        rows = least(self._reduced_costs, count)
        return self.columns[rows], self._reduced_costs[rows]

    def new_relaxation(self) -> Relaxation:
        """A relaxation that starts from the cuts that bind and the most promising columns."""
        relaxation = Relaxation(self._state.master)
        relaxation.add_cuts(self.cuts)
        relaxation.add(self.basis)
        relaxation.add(self.columns[least(self._reduced_costs, 4 * self._state.problem.jobs)])
        return relaxation

    def _take(self, columns: Columns) -> None:
        state, duals = self._state, self.certificate.duals
        self.columns = Columns.join([columns, self.columns]).distinct()
        values = duals.values(self.columns)
        self.certificate = Certificate.over(state.master, duals, self.columns, values)
        self._reduced_costs = values - self.certificate.zero[self.columns.vehicle_type]
        state.columns = max(state.columns, len(self.columns))
        self._relaxation = None

    def _plan_next_widening(self, found: Columns, reached: float, threshold: float) -> None:
        """One vehicle type that runs out of room limits what is covered for all of them."""
        counts = 1 + np.bincount(found.vehicle_type, minlength=len(self._shares))
        self._shares = (1 - _EVEN_ROOM) * counts / counts.sum() + _EVEN_ROOM / len(counts)
        to_fill = (_FULL * _COLUMNS_IN_ALL / counts.sum()) ** (1 / _GROWTH)
        self._threshold = np.clip(to_fill, 1.1, 2) * max(reached, threshold / 8)
        self._room *= 8 if self._room < _COLUMNS_IN_ALL or reached < threshold - TOLERANCE else 1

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
        kept = reduced <= self.gap
        self._reduced_costs = reduced[kept]
        self.columns = self.columns if kept.all() else self.columns[kept]
        return relaxation
