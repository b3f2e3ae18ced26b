"""Every policy, flown on one day."""

import time
from collections.abc import Iterator
from functools import cache

import engine
from engine import Budget
from engine.risk.choice import choose_hedges
from engine.solver import solve
from engine.work import Solver
from simulations.study.by_hand import in_booking_order, patching
from simulations.study.cases import Case
from simulations.study.design import TO_THE_MINUTE, Design
from simulations.study.flying import GIVE_UP_S, Flown, fly, next_plan, open_day, with_rules
from simulations.study.hindsight import fly_with_hindsight
from simulations.study.outcomes import (
    HEDGE,
    HINDSIGHT,
    MANUAL,
    PATCH,
    REPAIR,
    Outcome,
    Trial,
    figures_of,
    pickup_figures,
)

CHANGE_COSTS = (0, 500, 2000, 8000)

_GIVE_UP_HEDGING_S = 86_400
"""Hedging ends when its effort is spent, so that no result hangs on the clock."""

_AT_NIGHT: dict[str, Solver] = {MANUAL: in_booking_order, PATCH: solve, REPAIR: solve}
_BY_DAY: dict[str, Solver] = {MANUAL: patching, PATCH: patching, REPAIR: solve}

_warm_up = cache(engine.warm_up)


def study_day(case: Case, sweeps: bool, design: Design = TO_THE_MINUTE) -> list[Outcome]:
    _warm_up()
    nightly = {
        solver: next_plan(open_day(case.day), None, solver) for solver in set(_AT_NIGHT.values())
    }

    @cache
    def flown(policy: str, level: float, change_cost: float) -> Flown:
        draws = design.draws(case, level)
        if policy == HINDSIGHT:
            return fly_with_hindsight(flown(REPAIR, level, change_cost), draws)
        day, plan = with_rules(case.day, change_cost=change_cost), nightly[_AT_NIGHT[policy]]
        return fly(day, plan, case.events[level], lambda _: _BY_DAY[policy], draws)

    outcomes = []
    for trial in _trials(case, sweeps):
        change_cost = case.day.rules.change_cost if trial.change_cost is None else trial.change_cost
        outcomes.append(_outcome(case, trial, flown(trial.policy, trial.level, change_cost)))
    if sweeps:
        outcomes += _just_in_time(case, design)
    if design.hedge:
        outcomes += _hedged(case, design, flown(REPAIR, 1, case.day.rules.change_cost))
    return outcomes


def _just_in_time(case: Case, design: Design) -> Iterator[Outcome]:
    """`repair` with just-in-time departures: on paper, and through the day's disruptions."""
    day = with_rules(case.day, departures="just_in_time")
    nightly = next_plan(open_day(day), None, solve)
    for level in (0, 1):
        flown = fly(day, nightly, case.events[level], lambda _: solve, design.draws(case, level))
        yield _outcome(case, Trial(REPAIR, level, just_in_time=True), flown)


def _hedged(case: Case, design: Design, unhedged: Flown) -> Iterator[Outcome]:
    """`hedge` on each sample, and `repair` on all but the first, which it has flown already."""
    state, budget = open_day(case.day), Budget(_GIVE_UP_HEDGING_S, time.monotonic)
    choice = choose_hedges(state, design.spread, design.seed, budget, GIVE_UP_S)
    plain, hedged = unhedged.plans[0], next_plan(state, None, solve, hedges=choice.hedges)
    for sample in range(design.samples):
        events, draws = case.sampled_events(sample), design.draws(case, 1, sample)
        if sample:
            unhedged = fly(case.day, plain, events, lambda _: solve, draws)
            yield _outcome(case, Trial(REPAIR, sample=sample), unhedged)
        flown = fly(case.day, hedged, events, lambda _: solve, draws) if choice.hedges else unhedged
        yield _outcome(case, Trial(HEDGE, sample=sample), flown)


def _trials(case: Case, sweeps: bool) -> Iterator[Trial]:
    for level in case.events if sweeps else (0, 1):
        yield from (Trial(policy, level) for policy in (MANUAL, PATCH, REPAIR))
    yield Trial(HINDSIGHT)
    if sweeps:
        yield from (Trial(REPAIR, change_cost=change_cost) for change_cost in CHANGE_COSTS)


def _outcome(case: Case, trial: Trial, flown: Flown) -> Outcome:
    optimised = {MANUAL: [], PATCH: flown.plans[:1]}.get(trial.policy, flown.plans)
    counts = {
        "moved": flown.moved,
        **pickup_figures(flown.pickup_shifts_min),
        "events": len(
            case.sampled_events(trial.sample) if trial.sample else case.events[trial.level]
        ),
        "refused_events": len(flown.refused),
        "unproven_plans": sum(plan.solve.status != "optimal" for plan in optimised),
        "late_reports": len(flown.state.log) - len(flown.met),
        "hedges": len(flown.plans[0].hedges),
    }
    figures = figures_of(flown.state, flown.plans[0], flown.closed) | counts
    return Outcome(case.name, trial, figures, flown.refusals)
