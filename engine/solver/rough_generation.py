"""Column generation and diving for a day too large to prove: many cheap rounds, none exact.

Most vehicle types want the same jobs, so a round prices only some of them before the dual values
move. Only the pass that gives the bound prices every type on its full graph.
"""

from collections.abc import Sequence

import numpy as np

from engine.solver.box import Box
from engine.solver.columns import Columns
from engine.solver.diving import rounded
from engine.solver.duals import Certificate
from engine.solver.kernel.jit import Floats, Ints
from engine.solver.kernel.shared_graph import BARRED
from engine.solver.pricing import ARCS_PER_SECOND, Pricer, PricingRequest
from engine.solver.rough_relaxation import RoughRelaxation
from engine.solver.search_state import SearchState

# These three are shares of a typical job's cost.
_MARGIN = 0.1
_LEAST_WIDTH = 0.03
_LEAST_DIVING_WIDTH = 0.3  # Fixing a column changes what the jobs near it are worth.

_COLUMNS_PER_TYPE = 48
_EFFORT, _EFFORT_FOR_BOUND = 5_000, 200_000
_MOST_TURNS = 4  # Rounds in which every vehicle type is priced once.
_ARCS_PER_ROUND = 1_000_000  # Pricing fewer would leave most of the round to PDLP.


class RoughGeneration:
    def __init__(self, state: SearchState) -> None:
        self._state, self._box = state, Box(state)
        self._relaxation = RoughRelaxation(state.master, self._box.centre)
        self._relaxation.add(state.like_jobs.merged(state.plan))
        self._queue = state.random.permutation(len(state.master.aircraft))
        """The vehicle types, from the one that was priced longest ago."""

    def generate(self, pricers: Sequence[Pricer], rounds: int, until: float) -> None:
        """The pricers run from the largest graphs to the smallest."""
        for _ in range(rounds):
            if self._state.may_go_on(until):
                self._price_some(pricers, until)
                self._solve(_LEAST_WIDTH)
        self._state.duals = self._relaxation.duals

    def prove(self, until: float) -> None:
        """Raise the bound, with the search's own graphs."""
        state = self._state
        least = self._price(state.pricer, self._queue, _EFFORT_FOR_BOUND, until)
        state.prove(Certificate.of(state.master, self._relaxation.duals, least).bound)
        self._solve(_LEAST_WIDTH)

    def dive(self, pricers: Sequence[Pricer], jobs_left: int, until: float) -> Columns:
        """Fix the columns with the largest shares, pricing between times, until few jobs are left.

        When time is short it fixes more at once.
        """
        state, relaxation = self._state, self._relaxation
        fixed, steps = [state.master.no_columns()], np.inf
        while chosen := rounded(
            state.master, relaxation.columns, relaxation.shares, relaxation.room, jobs_left, steps
        ):
            began = state.workers.elapsed
            fixed.append(relaxation.columns[np.array(chosen)])
            relaxation.fix(fixed[-1])
            if state.may_go_on(until):
                self._price_some(pricers, until)
                self._solve(_LEAST_DIVING_WIDTH)
            # The steps get quicker as the jobs get fewer.
            steps = 2 * state.seconds_until(until) / max(1e-3, state.workers.elapsed - began)
        return state.like_jobs.named(Columns.join(fixed))

    def _price_some(self, pricers: Sequence[Pricer], until: float) -> None:
        """On the largest graphs that there is time for."""
        state = self._state
        waiting, spare = np.split(self._relaxation.room, [state.master.jobs])
        share = waiting.sum() / state.master.jobs * np.mean(spare > 0)
        most_arcs = ARCS_PER_SECOND * state.seconds
        pricer = next((each for each in pricers if share * each.arcs < most_arcs), pricers[-1])
        turns = min(_MOST_TURNS, 1 + int(share * pricer.arcs / _ARCS_PER_ROUND))
        due = np.array_split(self._queue[spare[self._queue] > 0], turns)[0]
        self._queue = np.append(self._queue[~np.isin(self._queue, due)], due)
        self._price(pricer, due, _EFFORT, until)

    def _price(self, pricer: Pricer, vehicle_types: Ints, effort: int, until: float) -> Floats:
        """Add these types' best columns. Gives every type's least value."""
        state, relaxation = self._state, self._relaxation
        duals, margin = relaxation.duals, _MARGIN * self._box.job_cost
        below = np.full(len(self._queue), -np.inf)
        below[vehicle_types] = np.minimum(0, duals.entry_values()[vehicle_types]) + margin
        prizes = np.where(relaxation.room[: state.master.jobs] > 0, duals.jobs, BARRED)
        request = PricingRequest(prizes, below, _COLUMNS_PER_TYPE, margin, effort)
        found = pricer.price(request, state.heuristic.idle_cost, state.by(until))
        relaxation.add(found.columns)
        state.columns = max(state.columns, len(relaxation.columns))
        return found.least

    def _solve(self, least_width: float) -> None:
        relaxation = self._relaxation
        relaxation.solve(*self._box.limits())
        push = np.ones_like(relaxation.shortfall) if self._fleet_is_short else relaxation.shortfall
        self._box.follow(relaxation.duals.jobs, push, least_width)

    @property
    def _fleet_is_short(self) -> bool:
        """Then all dual values must rise together, though only a few jobs press on the box."""
        state, relaxation = self._state, self._relaxation
        spare = relaxation.room[state.master.jobs :].sum() - relaxation.shares.sum()
        left_out = len(state.master.unserved(state.plan))
        return bool(left_out and spare < 1 < relaxation.shortfall.sum())
