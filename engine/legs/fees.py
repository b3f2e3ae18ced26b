"""What a leg costs besides its minutes: its miles and its landing."""

from typing import NamedTuple

import numpy as np

from engine.legs.travel import Travel
from engine.model.day import Aircraft
from engine.model.wind_field import Floats


class Fees(NamedTuple):
    distance: float
    landing: float


def leg_fees(travel: Travel, aircraft: Aircraft, origin: str, destination: str) -> Fees:
    return Fees(
        distance=aircraft.cost_per_nm * travel.distance_nm(origin, destination),
        landing=aircraft.landing_cost + float(travel.landing_costs[travel.index[destination]]),
    )


def pays_fees(travel: Travel, aircraft: Aircraft) -> bool:
    return bool(aircraft.cost_per_nm or aircraft.landing_cost or travel.landing_costs.any())


def fee_matrix(travel: Travel, aircraft: Aircraft) -> Floats:
    """The sum of `leg_fees` for every pair of airports, and nothing for staying put."""
    fees = aircraft.cost_per_nm * travel.distances_nm + aircraft.landing_cost + travel.landing_costs
    np.fill_diagonal(fees, 0)
    return fees
