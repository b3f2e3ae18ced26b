"""What the solver processes are asked to do. Each is a `Task`, given its first arguments."""

import datetime as dt
from collections.abc import Callable

from engine import Budget, DayState, Plan

Repair = Callable[
    [DayState, Plan | None, dt.datetime | None, Budget, Callable[[Plan], None] | None], Plan
]


def next_plan(
    repair: Repair,
    standing: str | None,
    version: int,
    now: dt.datetime | None,
    state: DayState,
    budget: Budget,
    ahead: Callable[[str], None],
) -> str:
    """Repair the day, numbering each plan that comes of it on from `version`."""

    def numbered(plan: Plan) -> str:
        nonlocal version
        version += 1
        return plan.model_copy(update={"version": version}).model_dump_json()

    before = Plan.model_validate_json(standing) if standing else None
    return numbered(repair(state, before, now, budget, lambda plan: ahead(numbered(plan))))
