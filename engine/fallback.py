"""A plan for when the optimiser fails, or the checker refuses what it gave.

Either is a defect, but the dispatcher still needs a plan. The aircraft in doubt are held back, ever
more firmly, and the others are repaired around them, until the checker is content.
"""

from collections.abc import Callable, Collection, Sequence

from engine.checker import Violation
from engine.model.plan import Alert, Plan, Unserved
from engine.state.remaining.holds import Hold

Holds = dict[str, Hold]

_WHAT_IT_DOES = {
    Hold.LAST_ROUTE: "keeps its last route where that can still be flown, and takes on nothing new",
    Hold.DELIVER_AND_STAY: "delivers anyone on board, and then stays where it is",
    Hold.STAY: "stays where it is, or where it next lands",
}


def fallback_plan(
    fleet: Collection[str],
    violations: Sequence[Violation],
    attempt: Callable[[Holds], tuple[Plan | None, Sequence[Violation]]],
) -> Plan | None:
    """`attempt` plans under some holds, and checks the plan. It gives none if it fails."""
    holds: Holds = {}
    # With no violation to go by, the optimiser itself failed, so insertion is tried with no hold.
    while not violations or (holds := _firmer(holds, fleet, violations)):
        plan, violations = attempt(holds)
        # What is left concerns flown legs of an aircraft that is given none, so no hold can help.
        if plan and all(holds.get(v.aircraft or "") == Hold.STAY for v in violations):
            return plan
        violations = violations or [Violation(rule="fault", message="No plan could be made.")]
    return None


def no_fallback(fault: Exception) -> None:
    """An `on_fault` for tests and measurements, in which a fallback would hide the defect."""
    raise fault


def marked(plan: Plan, holds: Holds) -> Plan:
    """The plan, saying that it is a fallback and claiming no bound."""
    lead = "Skymend's best repair failed its own check, so this is a fallback plan"
    alerts = [
        Alert(
            kind="fallback",
            aircraft=aircraft,
            message=f"{lead}. {aircraft} {_WHAT_IT_DOES[max(hold, Hold.LAST_ROUTE)]}. Check its "
            "flights by hand. The next event brings a fresh repair.",
        )
        for aircraft, hold in holds.items()
    ] or [Alert(kind="fallback", message=f"{lead}. It keeps every rule, but may cost more.")]
    solve = plan.solve.model_copy(update={"status": "feasible", "bound": 0.0})
    return plan.model_copy(
        update={"fallback": True, "solve": solve, "alerts": (*alerts, *plan.alerts)}
    )


def with_true_reasons(plan: Plan) -> Plan:
    """A request that would fit is left out by the holds, and no next repair is promised."""

    def reworded(entry: Unserved) -> Unserved:
        message = f"{entry.request} could be flown, but this fallback plan has no aircraft for it."
        return Unserved(request=entry.request, reason="fallback", message=message)

    unserved = (reworded(e) if e.reason == "not_placed" else e for e in plan.unserved)
    return plan.model_copy(update={"unserved": tuple(unserved)})


def _firmer(holds: Holds, fleet: Collection[str], violations: Sequence[Violation]) -> Holds:
    """The next holds to try, or none. If no violation names an aircraft, all are in doubt."""
    yielding = [aircraft for aircraft in fleet if holds.get(aircraft) != Hold.STAY]
    named = {violation.aircraft for violation in violations}
    doubtful = [aircraft for aircraft in yielding if aircraft in named] or yielding
    if not doubtful:
        return {}
    return holds | {aircraft: Hold(holds.get(aircraft, 0) + 1) for aircraft in doubtful}
