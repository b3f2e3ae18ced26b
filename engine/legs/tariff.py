"""What flying and waiting cost, and what the objective charges for patients. Rates are a minute."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.legs.timing import ready_minute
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


def dropoff_cost(day: Day, request: Request, landing: int) -> float:
    """What the objective charges for a patient who lands at this time."""
    return max(0, landing - ready_minute(day, request)) * delay_rate(day, request)


def unserved_cost(day: Day, request: Request, bumped: bool) -> float:
    """What it charges for one who is left out. `bumped` if the standing plan served them."""
    return day.rules.unserved_cost[request.priority] + bumped * day.rules.bump_cost


def _charter_per_hour(aircraft: Aircraft, advanced: bool) -> float:
    return aircraft.advanced_charter_cost_per_hour if advanced else aircraft.charter_cost_per_hour
