"""What a leg takes and costs. No other module reads the matrices or the rates of flying.

There are two kinds of answer, and the proof depends on keeping them apart.

- **Exact** values time and cost a route. Only the costing of a route relies on them.
- **Lower bounds**, named `min_*`, hold on every lawful route. The graph, the completion bounds and
  the time windows are built from these alone. One that is too low only slows the search; one that
  is too high cuts off the optimum.
"""

import numpy as np

from engine.solver.kernel.jit import Flag, Ints, Whole, inlined
from engine.solver.kernel.problem import NEVER, Matrices, ProblemData


def airport_count(problem: ProblemData) -> int:
    return len(problem.matrices.turnaround)


def turnarounds(problem: ProblemData) -> Ints:
    """By airport."""
    return problem.matrices.turnaround


def most_fuel_stops(problem: ProblemData) -> int:
    """Between two stops of a route."""
    return int(problem.matrices.way_stops.shape[1] - 1)


def with_no_free_flying(problem: ProblemData, least_rate: float) -> ProblemData | None:
    """The problem with this rate wherever flying is free, or None if it nowhere is."""
    types = problem.vehicle_types.copy()
    for rates in (types["rate"], types["advanced_rate"]):
        rates[rates == 0] = least_rate
    return problem._replace(vehicle_types=types) if (types != problem.vehicle_types).any() else None


# Exact values.


@inlined
def flight_time(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    return problem.matrices.flight_time[problem.vehicle_types[vehicle_type].profile, origin, to]


@inlined
def flight_cost(
    problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole, advanced: Flag
) -> float:
    vehicle = problem.vehicle_types[vehicle_type]
    fee = problem.matrices.links[vehicle.profile, origin, to].fee if vehicle.pays_fees else 0.0
    ticks = flight_time(problem, vehicle_type, origin, to)
    return float(fee + _cost_of(problem, vehicle_type, ticks, advanced))


@inlined
def turnaround(problem: ProblemData, airport: Whole) -> Whole:
    """The stay after a landing, unless a patient needs a longer one."""
    return problem.matrices.turnaround[airport]


@inlined
def free_stay(problem: ProblemData, vehicle_type: Whole, airport: Whole) -> Whole:
    """How long the aircraft may stay before detention is due."""
    vehicle = problem.vehicle_types[vehicle_type]
    return NEVER if airport == vehicle.base or vehicle.detention_rate == 0 else problem.free_ground


@inlined
def paid_stay(problem: ProblemData, vehicle_type: Whole, airport: Whole, stay: Whole) -> Whole:
    return max(0, stay - free_stay(problem, vehicle_type, airport))


@inlined
def closure_numbers(problem: ProblemData, vehicle_type: Whole, airport: Whole) -> range:
    """The airport's closures to this vehicle type, in order of their start."""
    first, profile = problem.matrices.first_closure, problem.vehicle_types[vehicle_type].profile
    return range(first[profile, airport], first[profile, airport + 1])


@inlined
def closed_between(problem: ProblemData, number: Whole) -> tuple[Whole, Whole]:
    closure = problem.matrices.closed_periods[number]
    return closure.start, closure.end


@inlined
def next_open(problem: ProblemData, vehicle_type: Whole, airport: Whole, time: Whole) -> Whole:
    """The first moment from `time` on at which the airport is open."""
    for number in closure_numbers(problem, vehicle_type, airport):
        start, end = closed_between(problem, number)
        time = end if start <= time < end else time
    return time


@inlined
def way_count(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    """How many lists of fuel stops there are to choose from: none for a leg that is in range."""
    vehicle = problem.vehicle_types[vehicle_type]
    return problem.matrices.links[vehicle.profile, origin, to].ways if vehicle.refuels else 0


@inlined
def first_way(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    return problem.matrices.links[problem.vehicle_types[vehicle_type].profile, origin, to].first_way


@inlined
def fuel_stop(problem: ProblemData, way: Whole, place: Whole) -> Whole:
    """The airport at that place in the way, or -1 after its last."""
    return problem.matrices.way_stops[way, place]


# Lower bounds.


@inlined
def min_flight_time(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    """In the air, from one stop to the next. A fuel stop is no stop in that sense."""
    return problem.matrices.min_flight_time[problem.vehicle_types[vehicle_type].profile, origin, to]


@inlined
def min_flight_cost(
    problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole, advanced: Flag
) -> float:
    """From one stop to the next."""
    vehicle = problem.vehicle_types[vehicle_type]
    fee = problem.matrices.links[vehicle.profile, origin, to].min_fee if vehicle.pays_fees else 0.0
    ticks = min_flight_time(problem, vehicle_type, origin, to)
    return float(fee + _cost_of(problem, vehicle_type, ticks, advanced))


@inlined
def min_transit(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    """From a takeoff at one airport to a takeoff at the other, by any stops between."""
    return problem.matrices.min_transit[problem.vehicle_types[vehicle_type].profile, origin, to]


@inlined
def min_ride(problem: ProblemData, vehicle_type: Whole, origin: Whole, to: Whole) -> Whole:
    """From a takeoff at one airport to a landing at the other, by any stops between."""
    return min_transit(problem, vehicle_type, origin, to) - turnaround(problem, to)


@inlined
def nearest_end(problem: ProblemData, vehicle_type: Whole, airport: Whole) -> Whole:
    """For lower bounds: where a route whose last dropoff is at this airport might end."""
    vehicle = problem.vehicle_types[vehicle_type]
    return airport if vehicle.may_end_away else vehicle.last_airport


@inlined
def fill_min_transits(problem: ProblemData) -> None:
    """Shortest paths, by Floyd and Warshall: a known flight time can make a detour the quicker."""
    matrices = problem.matrices
    airports = len(matrices.turnaround)
    for profile in range(len(matrices.min_transit)):
        transit, flight = matrices.min_transit[profile], matrices.min_flight_time[profile]
        for origin in range(airports):
            for to in range(airports):
                stay = 0 if origin == to else matrices.turnaround[to]
                transit[origin, to] = flight[origin, to] + stay
        for via in range(airports):
            for origin in range(airports):
                first = transit[origin, via]
                for to in range(airports):
                    transit[origin, to] = min(transit[origin, to], first + transit[via, to])


def min_direct_rides(problem: ProblemData) -> Ints:
    """`min_ride` from origin to destination, by vehicle type and patient."""
    origins, ends = problem.patients["origin"], problem.patients["destination"]
    transits = problem.matrices.min_transit[:, origins, ends][problem.vehicle_types["profile"]]
    return np.asarray(transits - problem.matrices.turnaround[ends])


def fastest_of(problem: ProblemData, vehicle_types: Ints) -> Matrices:
    """With one profile, whose lower bounds on time hold for all these types."""
    matrices, profiles = (
        problem.matrices,
        np.unique(problem.vehicle_types["profile"][vehicle_types]),
    )
    return matrices._replace(
        min_flight_time=matrices.min_flight_time[profiles].min(axis=0, keepdims=True),
        min_transit=matrices.min_transit[profiles].min(axis=0, keepdims=True),
    )


def slowness(problem: ProblemData) -> Ints:
    """By vehicle type: a measure by which to sort them."""
    totals = problem.matrices.min_transit.sum(axis=(1, 2))
    return np.asarray(totals[problem.vehicle_types["profile"]])


# Estimates. They steer heuristics, and no proof rests on them.


@inlined
def estimated_cost(problem: ProblemData, vehicle_type: Whole, ticks: Whole) -> float:
    return _cost_of(problem, vehicle_type, ticks, False)


def typical_transits(problem: ProblemData) -> Ints:
    """`min_transit` for every pair of airports, for one vehicle type."""
    return np.asarray(problem.matrices.min_transit[0])


def fastest_transits(problem: ProblemData) -> Ints:
    """The same, for whichever vehicle type is fastest."""
    return np.asarray(problem.matrices.min_transit.min(axis=0))


def typical_cost(problem: ProblemData, ticks: float) -> float:
    """Of so much flying, at the fleet's mean rate."""
    return float(ticks * problem.vehicle_types["rate"].mean())


@inlined
def _cost_of(problem: ProblemData, vehicle_type: Whole, ticks: Whole, advanced: Flag) -> float:
    vehicle = problem.vehicle_types[vehicle_type]
    return float(ticks * (vehicle.advanced_rate if advanced else vehicle.rate))
