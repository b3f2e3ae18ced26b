"""The checker, which sees every plan before it is published.

It reads the documents and the plain facts of the day, and shares no logic with the optimiser or
with the code that freezes legs, so that a fault in either cannot hide itself.
"""

from engine.checker import (
    departures,
    forced,
    history,
    money,
    names,
    outages,
    patients,
    rides,
    routes,
    times,
)
from engine.checker.case import Case
from engine.checker.violation import Violation
from engine.model.plan import Plan
from engine.state.facts import DayState

__all__ = ["Violation", "check_plan"]


def check_plan(state: DayState, plan: Plan, standing: Plan | None = None) -> list[Violation]:
    """Every rule that the plan breaks. `standing` is the plan that it repairs, if any.

    A repair that comes without its standing plan is held to all but the rules that depend on that
    plan: notice, the earliest takeoffs and the objective.
    """
    case = Case(state, plan, standing)
    found = [violation for rule in names.RULES for violation in rule(case)]
    if any(violation.rule == "unknown_airport" for violation in found):
        # Nothing can be measured to a place that has no position.
        return found
    for tour in case.tours:
        for tour_rule in (
            *routes.RULES,
            *times.RULES,
            *departures.RULES,
            *rides.RULES,
            *forced.RULES,
            *outages.RULES,
        ):
            found += tour_rule(tour, case)
    for rule in (*patients.RULES, *history.RULES, *money.RULES):
        found += rule(case)
    return found
