"""The explanations that travel with every plan."""

from collections.abc import Callable

from engine.explain.differences import changes_since
from engine.explain.reasons import AHEAD_OF_PROOF, IN_A_REPAIR, reasons_for
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.work import Budget

# A search that is cut short leaves no time at all, and its plan needs remedies like any other.
_LEAST_SHARE_OF_BUDGET = 0.03


def explained(
    plan: Plan,
    state: DayState,
    standing: Plan | None,
    budget: Budget,
    on_fault: Callable[[Exception], None],
) -> Plan:
    """The plan with what changed, and a reason for each unserved request."""
    seconds = max(budget.remaining, _LEAST_SHARE_OF_BUDGET * budget.seconds)
    effort = IN_A_REPAIR if plan.final else AHEAD_OF_PROOF
    allowance = Budget(seconds, budget.clock, budget.threads)
    try:
        unserved = reasons_for(plan.unserved, plan, state, allowance, effort)
    except Exception as fault:
        # A lawful plan is worth more to a dispatcher than its reasons, so the plan goes out.
        on_fault(fault)
        apology = f"The reason could not be worked out ({type(fault).__name__})."
        unserved = tuple(
            entry.model_copy(update={"message": f"{entry.message} {apology}"})
            for entry in plan.unserved
        )
    return plan.model_copy(
        update={
            "unserved": unserved,
            "changes": standing and changes_since(standing, plan, state),
            "solve": plan.solve.model_copy(update={"seconds": budget.elapsed}),
        }
    )
