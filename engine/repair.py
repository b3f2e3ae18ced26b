"""The one path from a day's state to its next plan. The nightly plan is a repair of nothing."""

from collections.abc import Callable, Iterable
from datetime import datetime

from engine.checker import Violation, check_plan
from engine.explain import explained
from engine.fallback import Holds, fallback_plan, marked, with_true_reasons
from engine.hedging import hedged_plan, lasting_hedges, with_hedges
from engine.model.plan import Hedge, Plan
from engine.planner import Planner
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.remaining.work import Decisions
from engine.telling import with_who_to_tell
from engine.work import Budget, Solver, part_of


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
    hedges: Iterable[Hedge] = (),
) -> Plan:
    """The best checked plan that the budget allows. `now` is `None` when events drive the clock.

    If the proof is slow, `ahead` first receives one checked plan that is not final. If the solver
    fails or the checker refuses its plan, the result is a plan marked `fallback`, and `on_fault`
    receives the exception. That is raised only when there is no fallback either.

    The plan keeps `hedges`, and those of the standing plan, for as long as their risks last.
    """
    history = History(state, standing, clock_reading(state, standing, now))
    attempt = _Repair(history, budget, on_fault or (lambda _: None), hedges)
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
        self,
        history: History,
        budget: Budget,
        on_fault: Callable[[Exception], None],
        hedges: Iterable[Hedge],
    ) -> None:
        self._history, self._budget, self.on_fault = history, budget, on_fault
        self._hedges = lasting_hedges(history, hedges)
        self._sent_ahead = 0
        self.callers_fault: Exception | None = None
        """Raised by `ahead`, which is how a caller stops a repair."""

    def best(self, solver: Solver, ahead: Callable[[Plan], None] | None) -> Plan:
        def send_ahead(plan: Plan) -> None:
            plan = self._with_hedges(plan).model_copy(update={"final": False})
            # The final plan may well be lawful, so one that is not is only held back.
            if not ahead or self._sent_ahead or self._violations(plan):
                return
            plan = self._explained(plan)
            try:
                ahead(plan)
            except Exception as stop:
                self.callers_fault = stop
                raise
            self._sent_ahead = 1

        planner = Planner(self._history, solver, self._budget)
        plan = self._with_hedges(hedged_plan(planner, self._hedges, send_ahead if ahead else None))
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
                planner = Planner(self._history, solver if trusted else patch, budget)
                plan = self._with_hedges(marked(planner.plan(Decisions(holds=holds)), holds))
                violations = self._violations(plan)
            except Exception as another:
                self.on_fault(another)
                plan, violations = None, []
            trusted = trusted and bool(plan) and all(v.aircraft in holds for v in violations)
            return plan, violations

        fleet = self._history.state.fleet
        plan = fallback_plan(fleet, violations if trusted else [], attempt)
        return plan and with_true_reasons(self._explained(plan))

    def _with_hedges(self, plan: Plan) -> Plan:
        return with_hedges(plan, self._history, self._hedges)

    def _violations(self, plan: Plan) -> list[Violation]:
        return check_plan(self._history.state, plan, self._history.plan)

    def _explained(self, plan: Plan) -> Plan:
        history = self._history
        plan = plan.model_copy(update={"version": plan.version + self._sent_ahead})
        plan = with_who_to_tell(plan, history.state, history.plan)
        return explained(plan, history.state, history.plan, self._budget, self.on_fault)


def warm_up() -> None:
    """Load the optimiser and compile its kernels, so that no repair's budget pays for that."""
    from engine.solver import warm_up

    warm_up()


def _optimiser() -> Solver:
    # It takes seconds to import, which parsing, admitting and checking must not pay.
    from engine.solver import solve

    return solve
