"""From the day so far to a plan, neither checked nor explained. Usually that takes one solve."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from engine.assembly import assemble_plan
from engine.model.plan import Plan
from engine.state.flown.handovers import pressing_patients
from engine.state.flown.history import History
from engine.state.remaining.locks import locks_that_leave_too_soon
from engine.state.remaining.situation import Situation
from engine.state.remaining.work import Decisions, remaining_work
from engine.work import Budget, Hop, Solution, Solver, part_of

_A_CENT = 0.01
_SHARE_OF_ONE_SOLVE = 0.6  # Of the time left, where ending away from base may call for another.


@dataclass(frozen=True)
class Planner:
    history: History
    solver: Solver
    budget: Budget

    def plan(
        self, decided: Decisions | None = None, ahead: Callable[[Plan], None] | None = None
    ) -> Plan:
        """An aircraft ends away from base only for patients whom a first plan has left out."""
        decided = decided or Decisions()
        plan = self._consistent(decided, ahead)
        left = frozenset(entry.request for entry in plan.unserved)
        pressing = left & pressing_patients(self.history.state, plan)
        if not (pressing and self._may_end_away):
            return plan
        other = self._consistent(replace(decided, may_end_away=pressing), None)
        return other if other.solve.objective < plan.solve.objective - _A_CENT else plan

    @property
    def _may_end_away(self) -> bool:
        return any(aircraft.may_end_away for aircraft in self.history.state.day.aircraft)

    def _consistent(self, decided: Decisions, ahead: Callable[[Plan], None] | None) -> Plan:
        """Solve again whenever the answer undoes what the optimiser was given as fixed."""

        def early(situation: Situation, solution: Solution) -> None:
            assert ahead
            ahead(self._assembled(situation, solution))

        while True:
            situation, budget = remaining_work(self.history, decided), self.budget
            if self._may_end_away:
                budget = part_of(budget, _SHARE_OF_ONE_SOLVE * budget.remaining)
            slow = partial(early, situation) if ahead else None
            solution = self.solver(situation.work, budget, slow)
            if ending := _first_ending_away(situation, solution):
                decided = replace(decided, ending_away={**decided.ending_away, **ending})
            elif too_soon := locks_that_leave_too_soon(situation, solution):
                decided = replace(decided, broken_locks=decided.broken_locks | too_soon)
            else:
                return self._assembled(situation, solution)

    def _assembled(self, situation: Situation, solution: Solution) -> Plan:
        standing = self.history.plan
        version = standing.version + 1 if standing else 1
        return assemble_plan(situation, solution, version, self.budget.elapsed)


def _first_ending_away(situation: Situation, solution: Solution) -> dict[str, tuple[Hop, ...]]:
    """The first route that ends away from base and has a later shift, which expected it home."""
    state = situation.history.state
    for shift in (shift for shift in state.shifts if state.later_shifts[shift.id]):
        start, hops = situation.start_of(shift.id), solution.routes.get(shift.id)
        if start and hops and hops[-1].destination != start.last_airport:
            return {shift.id: hops}
    return {}
