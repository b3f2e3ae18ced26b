"""Whom a flown day has let down, and the one figure by which hedges are chosen."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from engine.assembly.costs import cost_of
from engine.explain.differences import moves_between
from engine.legs.limits import end_of_last_duty
from engine.legs.tariff import dropoff_cost, unserved_cost
from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import Day
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.legs import Routes
from engine.state.flown.shifts import duty_end

# The objective has no price for these two, since no plan may choose them.
_LATE_SHARE = 0.5
_CREW_SHARE = 0.2


def late_patient_cost(day: Day) -> float:
    return _LATE_SHARE * day.rules.unserved_cost.non_urgent


def late_crew_cost(day: Day) -> float:
    return _CREW_SHARE * day.rules.unserved_cost.non_urgent


@dataclass(frozen=True)
class Harm:
    landings: Mapping[str, int]
    """Of each patient who was served."""
    unserved: frozenset[str]
    late: frozenset[str]
    """Those who were served, and landed after `dropoff_before`."""
    late_crews: frozenset[str]
    """Those in service who landed after their duty, or could not get home within it."""

    @classmethod
    def of(cls, state: DayState, plan: Plan, routes: Routes) -> "Harm":
        """`routes` are the plan's, as they were flown."""
        unserved = frozenset(entry.request for entry in plan.unserved)
        legs = sorted((leg for legs in routes.values() for leg in legs), key=lambda x: x.takeoff)
        landings = {p: leg.landing for leg in legs for p in sorted(leg.patients - unserved)}
        deadlines = ((id, state.requests[id].dropoff_before) for id in landings)
        late = frozenset(id for id, due in deadlines if due and landings[id] > minute(due))
        stranded = {alert.aircraft for alert in plan.alerts if alert.kind == "stranded"}
        late_crews = frozenset(
            name
            for name, legs in routes.items()
            if legs and legs[-1].kind == "flight" and not state.out_of_service(name)
            if name in stranded or legs[-1].landing > duty_end(state.day, state.fleet[name], legs)
        )
        return cls(landings, unserved, late, late_crews)


def outcome(state: DayState, travel: Travel, plans: list[Plan], routes: Routes) -> float:
    """The day's cost as flown, with the objective's penalties and those for being late."""
    day, requests, harm = state.day, state.requests, Harm.of(state, plans[-1], routes)
    day_ends = end_of_last_duty(day)
    moves = (move for before, after in pairwise(plans) for move in moves_between(before, after))
    return (
        cost_of(state, travel, routes).total
        + sum(dropoff_cost(day, requests[id], landing) for id, landing in harm.landings.items())
        + sum(unserved_cost(day, requests[id], None, day_ends) for id in sorted(harm.unserved))
        + day.rules.change_cost * sum(move.kind == "moved" for move in moves)
        + late_patient_cost(day) * sum(requests[id].routine for id in harm.late)
        + late_crew_cost(day) * len(harm.late_crews)
    )
