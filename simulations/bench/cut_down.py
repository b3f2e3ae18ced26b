"""A day with only the rules that a general routing solver can state, and the way back to a plan.

A peer's clock reads the minute at which the aircraft is ready to leave a task. So every hop between
two airports takes a turnaround longer than its flight, every limit on a landing is a turnaround
later, and two tasks at one airport take no time.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Budget, Day, Plan, open_day, repair
from engine.fallback import no_fallback
from engine.legs.timing import ready_minute
from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import CARE_LEVELS, Aircraft, Request
from engine.work import Hop, Solution

_WEEK_MIN = 10_080
_NO_ISOLATION_OR_LIMITS = {
    "escorts": 0,
    "solitary": False,
    "infectious": False,
    "max_time_min": None,
}


class Vehicle(NamedTuple):
    base: int
    opens: int
    closes: int
    care: int
    stretchers: int
    minutes: NDArray[np.int64]
    costs: NDArray[np.int64]
    """In sixtieths of the currency, which keeps whole hourly rates exact."""


class Shipment(NamedTuple):
    origin: int
    destination: int
    opens: int
    closes: int
    care: int
    stretchers: int


class Answer(NamedTuple):
    seconds: float
    """The search alone. Building the model is not held against a peer."""
    orders: dict[int, list[int]]
    """By vehicle, the tasks in order. Shipment `n` is picked up by task `2n`, left by `2n + 1`."""


def cut_down(day: Day) -> Day:
    """A generated day without ride limits, escorts, isolation, detention or the advanced rate."""
    no_ride_limits = {"ride_allowance_min": _WEEK_MIN, "max_patient_legs": 1000}
    fleet = (
        a.model_copy(
            update={
                "advanced_charter_cost_per_hour": a.charter_cost_per_hour,
                "detention_cost_per_hour": 0.0,
            }
        )
        for a in day.aircraft
    )
    return day.model_copy(
        update={
            "aircraft": tuple(fleet),
            "requests": tuple(r.model_copy(update=_NO_ISOLATION_OR_LIMITS) for r in day.requests),
            "rules": day.rules.model_copy(update=no_ride_limits),
        }
    )


def vehicles(day: Day) -> Iterator[Vehicle]:
    travel, rules = Travel(day), day.rules
    for aircraft in day.aircraft:
        flying = travel.minutes(aircraft)
        opens = minute(aircraft.start) - day.calendar.midnight
        yield Vehicle(
            base=travel.index[aircraft.base],
            opens=opens,
            closes=opens + rules.max_duty_min + rules.turnaround_min,
            care=CARE_LEVELS.index(aircraft.level_of_care),
            stretchers=aircraft.stretchers,
            minutes=flying + rules.turnaround_min * (flying > 0),
            costs=flying * round(aircraft.fuel_cost_per_hour + aircraft.charter_cost_per_hour),
        )


def shipments(day: Day) -> Iterator[Shipment]:
    index, midnight = Travel(day).index, day.calendar.midnight
    for request in day.requests:
        due = minute(request.dropoff_before) - midnight if request.dropoff_before else _WEEK_MIN
        yield Shipment(
            origin=index[request.origin],
            destination=index[request.destination],
            opens=ready_minute(day, request) - midnight,
            closes=due + day.rules.turnaround_min,
            care=CARE_LEVELS.index(request.level_of_care),
            stretchers=request.stretchers,
        )


def checked_plan(day: Day, answer: Answer) -> Plan:
    """A peer's routes, costed by the engine. `UnlawfulPlanError` if the checker refuses them."""
    travel = Travel(day)
    routes = {
        day.aircraft[vehicle].id: tuple(_hops(day, travel, day.aircraft[vehicle], order))
        for vehicle, order in answer.orders.items()
    }
    served = {task // 2 for order in answer.orders.values() for task in order}
    unserved = tuple(r.id for number, r in enumerate(day.requests) if number not in served)
    solution = Solution(routes, unserved, objective=math.inf, bound=0, proven=False, columns=0)
    budget = Budget(0, lambda: 0)
    return repair(
        open_day(day), None, None, budget, solver=lambda *_: solution, on_fault=no_fallback
    )


def _hops(day: Day, travel: Travel, aircraft: Aircraft, order: Sequence[int]) -> Iterator[Hop]:
    def airport(task: int) -> str:
        request = day.requests[task // 2]
        return request.destination if task % 2 else request.origin

    here, ready = aircraft.base, minute(aircraft.start)
    aboard: list[Request] = []
    stops = [(stop, list(tasks)) for stop, tasks in groupby(order, airport)]
    for stop, tasks in (*stops, (aircraft.base, [])):
        boarding = [day.requests[task // 2] for task in tasks if task % 2 == 0]
        staying = [request for request in aboard if request.destination != stop]
        # A peer may carry a patient past the destination. Here the first landing delivers them.
        if stop != here and (boarding or staying != aboard or not tasks):
            landing = ready + travel.flight_min(aircraft, here, stop)
            yield Hop(here, stop, ready, landing, frozenset(request.id for request in aboard))
            here, ready = stop, landing + day.rules.turnaround_min
        aboard = staying + boarding
        ready = max([ready, *(ready_minute(day, request) for request in boarding)])
