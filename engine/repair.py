"""The one path from a day's state to its next plan. The nightly plan is a repair of nothing."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from engine.assembly import assemble_plan
from engine.checker import Violation, check_plan
from engine.explain import explained
from engine.fallback import Holds, fallback_plan, marked, with_true_reasons
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.remaining.locks import locks_that_leave_too_soon
from engine.state.remaining.situation import Situation
from engine.state.remaining.work import Decisions, remaining_work
from engine.work import Budget, Hop, Solution, Solver, part_of

_A_CENT = 0.01
_SHARE_OF_ONE_SOLVE = 0.6  # Of the time left, where ending away from base may call for another.


class UnlawfulPlanError(RuntimeError):
    """The checker refused a plan of the engine's own. That is a defect, and never the input's."""

    def __init__(self, violations: list[Violation]) -> None:
        super().__init__(violations)
        self.violations = violations

    def __str__(self) -> str:
        return " ".join(map(str, self.violations))


def repair(
    state: DayState,
    standing: Plan | None,
    now: datetime | None,
    budget: Budget,
    ahead: Callable[[Plan], None] | None = None,
    solver: Solver | None = None,
    on_fault: Callable[[Exception], None] | None = None,
) -> Plan:
    """The best checked plan that the budget allows. `now` is `None` when events drive the clock.

    If the proof is slow, `ahead` first receives one checked plan that is not final. If the solver
    fails or the checker refuses its plan, the result is a plan marked `fallback`, and `on_fault`
    receives the exception. That is raised only when there is no fallback either.
    """
    history = History(state, standing, clock_reading(state, standing, now))
    attempt = _Repair(history, budget, on_fault or (lambda _: None))
    try:
        return attempt.best(solver or _optimiser(), ahead)
    except Exception as fault:
        if fault is attempt.callers_fault:
            raise
        attempt.on_fault(fault)
        if plan := attempt.fallback(solver or _optimiser(), fault):
            return plan
        raise


class _Repair:
    def __init__(
        self, history: History, budget: Budget, on_fault: Callable[[Exception], None]
    ) -> None:
        self._history, self._budget, self.on_fault = history, budget, on_fault
        self._version = history.plan.version + 1 if history.plan else 1
        self.callers_fault: Exception | None = None
        """Raised by `ahead`, which is how a caller stops a repair."""

    def best(self, solver: Solver, ahead: Callable[[Plan], None] | None) -> Plan:
        def send_ahead(situation: Situation, solution: Solution) -> None:
            nonlocal ahead
            plan = self._assembled(situation, solution).model_copy(update={"final": False})
            # The final plan may well be lawful, so this one is only held back.
            if not ahead or self._violations(plan):
                return
            send, ahead, plan = ahead, None, self._explained(plan)
            try:
                send(plan)
            except Exception as stop:
                self.callers_fault = stop
                raise
            self._version += 1

        plan = self._solved(solver, self._budget, {}, send_ahead if ahead else None)
        if violations := self._violations(plan):
            raise UnlawfulPlanError(violations)
        return self._explained(plan)

    def fallback(self, solver: Solver, fault: Exception) -> Plan | None:
        from engine.solver import patch

        violations = fault.violations if isinstance(fault, UnlawfulPlanError) else []
        # The solver is asked again only while its faults are those of aircraft that can be held.
        trusted = any(violation.aircraft for violation in violations)

        def attempt(holds: Holds) -> tuple[Plan | None, list[Violation]]:
            nonlocal trusted
            budget = part_of(self._budget, self._budget.remaining / 2)
            try:
                plan = marked(self._solved(solver if trusted else patch, budget, holds), holds)
                violations = self._violations(plan)
            except Exception as another:
                self.on_fault(another)
                plan, violations = None, []
            trusted = trusted and bool(plan) and all(v.aircraft in holds for v in violations)
            return plan, violations

        fleet = self._history.state.fleet
        plan = fallback_plan(fleet, violations if trusted else [], attempt)
        return plan and with_true_reasons(self._explained(plan))

    def _solved(
        self,
        solver: Solver,
        budget: Budget,
        holds: Holds,
        ahead: Callable[[Situation, Solution], None] | None = None,
    ) -> Plan:
        plan = self._consistent(solver, budget, Decisions(holds=holds), ahead)
        state = self._history.state
        if not any(aircraft.may_end_away for aircraft in state.day.aircraft):
            return plan
        set_down = {handover.request for handover in plan.handovers}
        left = (entry.request for entry in plan.unserved)
        pressing = frozenset(id for id in left if id in set_down or not state.requests[id].routine)
        if not pressing:
            return plan
        other = self._consistent(solver, budget, Decisions(holds=holds, may_end_away=pressing))
        return other if other.solve.objective < plan.solve.objective - _A_CENT else plan

    def _consistent(
        self,
        solver: Solver,
        budget: Budget,
        decided: Decisions,
        ahead: Callable[[Situation, Solution], None] | None = None,
    ) -> Plan:
        """Solve again whenever the answer undoes what the optimiser was given as fixed."""
        state = self._history.state
        may_repeat = any(aircraft.may_end_away for aircraft in state.day.aircraft)
        while True:
            situation = remaining_work(self._history, decided)
            share = (
                part_of(budget, _SHARE_OF_ONE_SOLVE * budget.remaining) if may_repeat else budget
            )
            solution = solver(situation.work, share, partial(ahead, situation) if ahead else None)
            if ending := _first_ending_away(situation, solution):
                decided = replace(decided, ending_away={**decided.ending_away, **ending})
            elif too_soon := locks_that_leave_too_soon(situation, solution):
                decided = replace(decided, broken_locks=decided.broken_locks | too_soon)
            else:
                return self._assembled(situation, solution)

    def _assembled(self, situation: Situation, solution: Solution) -> Plan:
        return assemble_plan(situation, solution, self._version, self._budget.elapsed)

    def _violations(self, plan: Plan) -> list[Violation]:
        return check_plan(self._history.state, plan, self._history.plan)

    def _explained(self, plan: Plan) -> Plan:
        history = self._history
        return explained(plan, history.state, history.plan, self._budget, self.on_fault)


def _first_ending_away(situation: Situation, solution: Solution) -> dict[str, tuple[Hop, ...]]:
    """The first route that ends away from base and has a later shift, which expected it home."""
    state = situation.history.state
    for shift in (shift for shift in state.shifts if state.later_shifts[shift.id]):
        start, hops = situation.start_of(shift.id), solution.routes.get(shift.id)
        if start and hops and hops[-1].destination != start.last_airport:
            return {shift.id: hops}
    return {}


def warm_up() -> None:
    """Load the optimiser and compile its kernels, so that no repair's budget pays for that."""
    from engine.solver import warm_up

    warm_up()


def _optimiser() -> Solver:
    # It takes seconds to import, which parsing, admitting and checking must not pay.
    from engine.solver import solve

    return solve
