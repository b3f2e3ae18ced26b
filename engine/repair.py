"""The one path from a day's state to its next plan. The nightly plan is a repair of nothing."""

from collections.abc import Callable
from datetime import datetime

from engine.assembly import assemble_plan
from engine.checker import Violation, check_plan
from engine.explain import explained
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.remaining.situation import remaining_work
from engine.work import Budget, Solution, Solver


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
) -> Plan:
    """The best checked plan that the budget allows. `now` is `None` when events drive the clock.

    If the proof is slow, `ahead` first receives one checked plan that is not final.
    """
    history = History(state, standing, clock_reading(state, standing, now))
    situation = remaining_work(history)
    version = standing.version + 1 if standing else 1

    def plan_for(solution: Solution, final: bool = True) -> Plan:
        plan = assemble_plan(situation, solution, version, budget.elapsed)
        plan = explained(plan.model_copy(update={"final": final}), state, standing, budget)
        return _checked(plan, state, standing)

    def send_ahead(solution: Solution) -> None:
        nonlocal version
        assert ahead
        ahead(plan_for(solution, final=False))
        version += 1

    return plan_for((solver or _optimiser())(situation.work, budget, send_ahead if ahead else None))


def warm_up() -> None:
    """Load the optimiser and compile its kernels, so that no repair's budget pays for that."""
    from engine.solver import warm_up

    warm_up()


def _optimiser() -> Solver:
    # It takes seconds to import, which parsing, admitting and checking must not pay.
    from engine.solver import solve

    return solve


def _checked(plan: Plan, state: DayState, standing: Plan | None) -> Plan:
    if violations := check_plan(state, plan, standing):
        raise UnlawfulPlanError(violations)
    return plan
