"""What the solver processes are asked to do. Each is a `Task`, given its first arguments."""

import datetime as dt
import time
from collections.abc import Callable, Sequence
from functools import partial

import engine.explain
import engine.preview
from engine import Budget, DayState, Plan
from engine.fallback import no_fallback
from engine.model.airports import KnownRunways
from engine.model.plan import Hedge
from repair_service.operations import logs

Repair = Callable[
    [DayState, Plan | None, dt.datetime | None, Budget, Callable[[Plan], None] | None], Plan
]
Now = dt.datetime | None

_read = Plan.model_validate_json


def log_fault(fault: Exception) -> None:
    """Called while the fault is being handled. A violation's message holds only ids and times."""
    violations = fault.violations if isinstance(fault, engine.UnlawfulPlanError) else ()
    logs.exception("fault in a repair", violations=[str(violation) for violation in violations])


logged_repair: Repair = partial(engine.repair, on_fault=log_fault)


def next_plan(
    repair: Repair,
    standing: str | None,
    version: int,
    now: Now,
    state: DayState,
    budget: Budget,
    ahead: Callable[[str], None],
) -> str:
    """Repair the day, numbering each plan that comes of it on from `version`."""

    def numbered(plan: Plan) -> str:
        nonlocal version
        version += 1
        return plan.model_copy(update={"version": version}).model_dump_json()

    before = _read(standing) if standing else None
    return numbered(repair(state, before, now, budget, lambda plan: ahead(numbered(plan))))


def hedged_plan(
    hedges: Sequence[Hedge], standing: str, now: Now, state: DayState, time_limit_s: float
) -> str:
    """For the background pool. A fault is raised, since the plain plan needs no fallback."""
    budget = Budget(time_limit_s, time.monotonic)
    plan = engine.repair(state, _read(standing), now, budget, on_fault=no_fallback, hedges=hedges)
    return plan.model_dump_json()


def preview(
    events: list[object],
    earlier: list[str],
    runways: KnownRunways,
    plan: str,
    now: Now,
    state: DayState,
    budget: Budget,
    _: object,
) -> str:
    return engine.preview.preview(
        state, _read(plan), events, now, budget, map(_read, earlier), log_fault, runways
    ).model_dump_json()


def options(
    request: object,
    at: object,
    runways: KnownRunways,
    best: int | None,
    plan: str,
    now: Now,
    state: DayState,
    budget: Budget,
    _: object,
) -> str:
    return engine.explain.options(
        state, _read(plan), request, now, budget, at, runways, best
    ).model_dump_json()


def why_not(
    request: str,
    aircraft: str | None,
    plan: str,
    now: Now,
    state: DayState,
    budget: Budget,
    _: object,
) -> str:
    return engine.explain.why_not(
        state, _read(plan), request, now, budget, aircraft
    ).model_dump_json()
