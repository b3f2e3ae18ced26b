"""What a day came to, in the figures that a study compares."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from engine import DayState, Plan
from engine.explain import day_report
from engine.legs.timing import ready_minute
from engine.model.calendar import minute
from engine.risk.harm import Harm
from engine.state.flown.handovers import rides_of
from engine.state.flown.standing import StandingPlan

MANUAL, PATCH, REPAIR, HINDSIGHT = POLICIES = ("manual", "patch", "repair", "hindsight")
HEDGE = "hedge"
"""A fifth policy, which a study may leave out."""

_KM_PER_NM = 1.852
_NOTABLE_SHIFT_MIN = 30


class Figure(NamedTuple):
    title: str
    decimals: int


FIGURES = {
    "cost": Figure("Cost", 0),
    "unserved": Figure("Unserved requests", 2),
    "routine_missed": Figure("Routine late or unserved", 2),
    "late_crews": Figure("Crews late or stranded", 2),
    "routes": Figure("Flights (routes)", 2),
    "flight_hours": Figure("Flight hours", 1),
    "distance_km": Figure("Distance, km", 0),
    "empty_legs_pct": Figure("Empty legs, %", 1),
    "emergent_response_min": Figure("Emergent response, min", 1),
    "emergent_unserved": Figure("Emergent unserved", 2),
    "on_board_min": Figure("Time on board a patient, min", 1),
    "moved": Figure("Requests moved", 2),
    "pickups_retimed": Figure(f"Pickups moved by over {_NOTABLE_SHIFT_MIN} min", 2),
    "pickups_later_min": Figure("Pickups made later, min", 0),
    "pickups_earlier_min": Figure("Pickups made earlier, min", 0),
    "objective": Figure("Objective", 0),
}


class Trial(NamedTuple):
    policy: str
    level: float = 1
    """A multiple of the study's rate of disruption."""
    change_cost: float | None = None
    """Left out: the day's own."""
    just_in_time: bool = False
    sample: int = 0
    """Above 0: the same day, with other luck."""


@dataclass(frozen=True)
class Outcome:
    day: str
    trial: Trial
    figures: dict[str, float | None]
    """Those of `FIGURES` and some counts. `None` where the day has nothing to take a mean of."""
    refusals: tuple[str, ...] = ()


def pickup_figures(shifts_min: Sequence[int]) -> dict[str, int]:
    return {
        "pickups_retimed": sum(abs(shift) > _NOTABLE_SHIFT_MIN for shift in shifts_min),
        "pickups_later_min": sum(shift for shift in shifts_min if shift > 0),
        "pickups_earlier_min": -sum(shift for shift in shifts_min if shift < 0),
    }


def emergent_responses_min(state: DayState, closed: Plan) -> dict[str, int]:
    """From the call to the patient's takeoff, for each emergent call that was served."""
    unserved = {entry.request for entry in closed.unserved}
    legs = [leg for route in closed.routes for leg in route.legs]
    return {
        id: min(minute(leg.takeoff) for leg in legs if id in leg.patients)
        - ready_minute(state.day, request)
        for id, request in state.requests.items()
        if request.priority == "emergent" and id not in unserved
    }


def figures_of(state: DayState, nightly: Plan, closed: Plan) -> dict[str, float | None]:
    totals = day_report(state, nightly, closed).flown
    emergent = {r.id for r in state.day.requests if r.priority == "emergent"}
    unserved = {entry.request for entry in closed.unserved}
    responses_min = emergent_responses_min(state, closed).values()
    routes = StandingPlan.of(closed).routes
    harm, routine = Harm.of(state, closed, routes), {r.id for r in state.day.requests if r.routine}
    rides = rides_of(state, routes, closed.handovers)
    rides_min = [
        sum(r.legs[-1].landing - r.legs[0].takeoff for r in trip) for trip in rides.values()
    ]
    return {
        "cost": closed.cost.total,
        "unserved": len(unserved),
        "routes": sum(any(leg.kind == "flight" for leg in r.legs) for r in closed.routes),
        "flight_hours": totals.flight_hours,
        "distance_km": totals.distance_nm * _KM_PER_NM,
        "empty_legs_pct": 100 * totals.empty_legs / totals.legs if totals.legs else None,
        "emergent_response_min": fmean(responses_min) if responses_min else None,
        "emergent_unserved": len(unserved & emergent),
        "on_board_min": fmean(rides_min) if rides_min else None,
        "objective": closed.solve.objective,
        "requests": len(state.requests),
        "legs": totals.legs,
        "empty_legs": totals.empty_legs,
        "routine_missed": len((harm.late | unserved) & routine),
        "routine_late": len(harm.late & routine),
        "late_crews": len(harm.late_crews),
    }
