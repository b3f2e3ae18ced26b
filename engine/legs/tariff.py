"""What flying and waiting cost, and what the objective charges for patients. Rates are a minute."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.legs.limits import latest_dropoff
from engine.legs.timing import ready_minute
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day, Request


class FlightCost(NamedTuple):
    fuel: float
    charter: float


def needs_advanced_rate(request: Request) -> bool:
    return request.level_of_care != "primary"


def flight_cost(aircraft: Aircraft, flight_min: int, on_board: Iterable[Request]) -> FlightCost:
    advanced = any(map(needs_advanced_rate, on_board))
    return FlightCost(
        fuel=flight_min * aircraft.fuel_cost_per_hour / 60,
        charter=flight_min * _charter_per_hour(aircraft, advanced) / 60,
    )


def flight_rate(aircraft: Aircraft, advanced: bool) -> float:
    """Fuel and charter together."""
    return (aircraft.fuel_cost_per_hour + _charter_per_hour(aircraft, advanced)) / 60


def detention_rate(aircraft: Aircraft) -> float:
    return aircraft.detention_cost_per_hour / 60


def detention_cost(day: Day, aircraft: Aircraft, airport: str, stay_min: int) -> float:
    """For a stay between two flights."""
    paid_min = 0 if airport == aircraft.base else max(0, stay_min - day.rules.free_ground_min)
    return paid_min * detention_rate(aircraft)


def delay_rate(day: Day, request: Request) -> float:
    return day.rules.delay_cost_per_hour[request.priority] / 60


def late_rate(day: Day, request: Request) -> float:
    return day.rules.late_cost_per_hour[request.priority] / 60


def dropoff_cost(day: Day, request: Request, landing: int) -> float:
    """What the objective charges for a patient who lands at this time: delay and lateness."""
    cost = max(0, landing - ready_minute(day, request)) * delay_rate(day, request)
    if request.dropoff_before:
        # A routine patient is charged for no more than the grace period.
        charged_until = min(landing, latest_dropoff(day, request) or landing)
        cost += max(0, charged_until - minute(request.dropoff_before)) * late_rate(day, request)
    return cost


def retime_rate(day: Day) -> float:
    return day.rules.retime_cost_per_hour / 60


def retime_cost(day: Day, promised: int | None, pickup: int) -> float:
    """What it charges for a pickup that is later than was promised."""
    return max(0, pickup - promised) * retime_rate(day) if promised else 0.0


def unserved_cost(day: Day, request: Request, promised: int | None, day_ends: int) -> float:
    """What it charges for one who is left out. Waiting never makes that the cheaper choice."""
    cost = day.rules.unserved_cost[request.priority]
    # However dear a late pickup is made, it stays well below no pickup at all.
    broken_promise = max(0.0, retime_cost(day, promised, day_ends) - cost / 2)
    return cost + broken_promise + dropoff_cost(day, request, day_ends)


def cost_of_waiting_on(day: Day, request: Request, as_of: int, day_ends: int) -> float:
    """The most delay and lateness that serving the patient could still save."""
    return dropoff_cost(day, request, day_ends) - dropoff_cost(day, request, min(as_of, day_ends))


def bump_cost(day: Day, request: Request, newcomer_saving: float) -> float:
    """What it adds if the standing plan served them.

    An urgent or emergent patient must not lose a flight to a newcomer of the same priority. So the
    cost is above `newcomer_saving`, the greatest `cost_of_waiting_on` among those.
    """
    if request.routine:
        return day.rules.bump_cost
    half = day.rules.unserved_cost[request.priority] / 2
    return max(half, day.rules.bump_cost + newcomer_saving)


def _charter_per_hour(aircraft: Aircraft, advanced: bool) -> float:
    return aircraft.advanced_charter_cost_per_hour if advanced else aircraft.charter_cost_per_hour
