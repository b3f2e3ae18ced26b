"""One day flown under one policy, through the engine and its checker."""

import datetime as dt
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import engine
from engine import Budget, Day, DayState, Event, InputError, LoggedEvent, Plan
from engine.explain.differences import moves_between, times_between
from engine.fallback import no_fallback
from engine.model.calendar import minute
from engine.model.plan import Hedge
from engine.risk.flying import DayInFlight
from engine.risk.spread import PUNCTUAL, Draws
from engine.solver import patch
from engine.work import Solver

GIVE_UP_S = 600
"""Solves run to their proof, so that no result hangs on the clock. This is only a backstop."""

_AFTER_EVERY_DUTY = dt.timedelta(days=30)

_NO_LATE_LEGS = Draws(PUNCTUAL, "")


@dataclass(frozen=True)
class Flown:
    state: DayState
    plans: list[Plan]
    """The nightly plan, then one for each repair."""
    closed: Plan
    """The last plan once it has all been flown, when no `change_cost` or `bump_cost` is due."""
    refused: list[tuple[Event, InputError]]
    met: list[LoggedEvent]
    """The events that were admitted. The rest of the log is the crews' reports of lateness."""

    @property
    def refusals(self) -> tuple[str, ...]:
        return tuple(f'event "{event.id}", {refusal}' for event, refusal in self.refused)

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
    state: DayState,
    standing: Plan | None,
    solver: Solver,
    now: dt.datetime | None = None,
    hedges: Iterable[Hedge] = (),
) -> Plan:
    # The solver has a budget of its own, and none is left for remedies that nobody will read.
    budget, spent = Budget(GIVE_UP_S, time.monotonic), Budget(0, time.monotonic)
    return engine.repair(
        state,
        standing,
        now,
        spent,
        solver=lambda w, *_: solver(w, budget, None),
        on_fault=no_fallback,
        hedges=hedges,
    )


def fly(
    day: Day,
    nightly: Plan,
    events: Iterable[Event],
    solver_for: Callable[[DayState], Solver],
    draws: Draws = _NO_LATE_LEGS,
) -> Flown:
    """`draws` holds the one sample of flight and ground times that the crews meet."""

    def repairer(state: DayState, standing: Plan) -> Plan:
        return next_plan(state, standing, solver_for(state))

    flight, refused, met = DayInFlight(open_day(day), nightly, draws, repairer), [], []
    for event in events:
        # An event that does not say when it happened is met at once.
        time = minute(event.at) if event.at else 0
        flight.fly_until(time)
        flight.report(time)
        try:
            if not flight.state.already_logged(event):
                met.append(flight.log(event))
        except InputError as refusal:
            refused.append((event, refusal))
        if flight.state.seq > flight.plans[-1].seq:
            flight.repair()
    flight.fly_until()
    last = flight.plans[-1]
    flight.report(minute(last.as_of + _AFTER_EVERY_DUTY))
    closed = next_plan(flight.state, last, patch, last.as_of + _AFTER_EVERY_DUTY)
    return Flown(flight.state, flight.plans, closed, refused, met)
