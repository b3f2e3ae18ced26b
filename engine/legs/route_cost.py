"""What one aircraft's legs cost."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.legs.fees import leg_fees
from engine.legs.tariff import detention_cost, flight_cost
from engine.legs.travel import Travel
from engine.model.day import Aircraft, Request


class PaidLeg(NamedTuple):
    origin: str
    destination: str
    flight_min: int
    on_board: Iterable[Request]
    stay_before_min: int
    """0 unless it follows another flight."""


class RouteCost(NamedTuple):
    fuel: float = 0
    charter: float = 0
    detention: float = 0
    distance: float = 0
    landing: float = 0
    callout: float = 0
    minimum: float = 0


def route_cost(travel: Travel, aircraft: Aircraft, legs: Iterable[PaidLeg]) -> RouteCost:
    parts = [
        (
            *flight_cost(aircraft, leg.flight_min, leg.on_board),
            detention_cost(travel.day, aircraft, leg.origin, leg.stay_before_min),
            *leg_fees(travel, aircraft, leg.origin, leg.destination),
        )
        for leg in legs
    ]
    if not parts:
        return RouteCost()
    cost = RouteCost(*map(sum, zip(*parts, strict=True)))._replace(callout=aircraft.callout_cost)
    return cost._replace(minimum=max(0.0, aircraft.minimum_cost - sum(cost)))
