"""One day flown under one policy, through the engine and its checker."""

import datetime as dt
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import engine
from engine import Budget, Day, DayState, Event, InputError, Plan
from engine.explain.differences import moves_between, times_between
from engine.fallback import no_fallback
from engine.solver import patch
from engine.work import Solver

_GIVE_UP_S = 600
"""Solves run to their proof, so that no result hangs on the clock. This is only a backstop."""

_AFTER_EVERY_DUTY = dt.timedelta(days=30)


@dataclass(frozen=True)
class Flown:
    state: DayState
    plans: list[Plan]
    """The nightly plan, then one for each event that was admitted."""
    closed: Plan
    """The last plan once it has all been flown, when no `change_cost` or `bump_cost` is due."""
    refused: list[tuple[Event, InputError]]

    @property
    def moved(self) -> int:
        changes = map(moves_between, self.plans, self.plans[1:])
        return sum(move.kind == "moved" for moves in changes for move in moves)

    @property
    def pickup_shifts_min(self) -> list[int]:
        """How much later each repair made each pickup. Negative minutes are earlier."""
        changes = map(times_between, self.plans, self.plans[1:])
        return [shift.pickup_min for shifts in changes for shift in shifts]


def open_day(day: Day) -> DayState:
    """Crews get the notice that they would in live use."""
    return engine.open_day(day, real_clock=True)


def with_rules(day: Day, **changes: object) -> Day:
    return day.model_copy(update={"rules": day.rules.model_copy(update=changes)})


def next_plan(
    state: DayState, standing: Plan | None, solver: Solver, now: dt.datetime | None = None
) -> Plan:
    # The solver has a budget of its own, and none is left for remedies that nobody will read.
    budget, spent = Budget(_GIVE_UP_S, time.monotonic), Budget(0, time.monotonic)
    return engine.repair(
        state,
        standing,
        now,
        spent,
        solver=lambda w, *_: solver(w, budget, None),
        on_fault=no_fallback,
    )


def fly(
    day: Day, nightly: Plan, events: Iterable[Event], solver_for: Callable[[DayState], Solver]
) -> Flown:
    state, plans, refused = open_day(day), [nightly], []
    for event in events:
        try:
            if state.already_logged(event):
                continue
            state = engine.apply(state, engine.admit(state, event, plans[-1], None))
        except InputError as refusal:
            refused.append((event, refusal))
        else:
            plans.append(next_plan(state, plans[-1], solver_for(state)))
    closed = next_plan(state, plans[-1], patch, plans[-1].as_of + _AFTER_EVERY_DUTY)
    return Flown(state, plans, closed, refused)
