"""Time windows that every lawful route obeys. They assume no triangle inequality."""

from engine.solver.kernel.jit import Whole, inlined, kernel
from engine.solver.kernel.legs import (
    fill_min_transits,
    min_ride,
    min_transit,
    nearest_end,
    next_open,
    turnaround,
)
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.route import dropoff_cost, pickup_cost


@kernel
def tighten(problem: ProblemData) -> None:
    """Fill in the least transits and each assignment's windows, and bar the impossible ones."""
    fill_min_transits(problem)
    for vehicle_type in range(len(problem.vehicle_types)):
        for patient in range(len(problem.patients)):
            if problem.assignments[vehicle_type, patient].allowed:
                _tighten_assignment(problem, vehicle_type, patient)


@inlined
def first_takeoff(problem: ProblemData, vehicle_type: Whole) -> Whole:
    vehicle = problem.vehicle_types[vehicle_type]
    return max(vehicle.ready, min(vehicle.notice_until, vehicle.notified_at))


@inlined
def min_ride_left(
    problem: ProblemData, vehicle_type: Whole, airport: Whole, patient: Whole
) -> Whole:
    """From a takeoff at the airport to the landing at the patient's destination."""
    return min_ride(problem, vehicle_type, airport, problem.patients[patient].destination)


@inlined
def min_time_cost(
    problem: ProblemData, vehicle_type: Whole, patient: Whole, pickup: Whole
) -> float:
    """The least that the objective charges for a patient who leaves no sooner than `pickup`."""
    ride = min_ride_left(problem, vehicle_type, problem.patients[patient].origin, patient)
    return pickup_cost(problem, patient, pickup) + dropoff_cost(problem, patient, pickup + ride)


@inlined
def may_seat(problem: ProblemData, vehicle_type: Whole, stretchers: Whole, seats: Whole) -> bool:
    """Whether this load fits, alone or with more: a fuller cabin may have more seats."""
    fits = False
    for in_use in range(stretchers, problem.vehicle_types[vehicle_type].stretchers + 1):
        fits |= seats <= problem.seats[vehicle_type, in_use]
    return fits


@inlined
def _tighten_assignment(problem: ProblemData, vehicle_type: Whole, patient: Whole) -> None:
    vehicle, details, assignment = (
        problem.vehicle_types[vehicle_type],
        problem.patients[patient],
        problem.assignments[vehicle_type, patient],
    )
    ride = min_ride_left(problem, vehicle_type, details.origin, patient)
    arrival = first_takeoff(problem, vehicle_type) + min_transit(
        problem, vehicle_type, vehicle.airport, details.origin
    )
    pickup = next_open(problem, vehicle_type, details.origin, max(arrival, details.ready))
    landing = max(pickup + ride, details.dropoff_after)
    dropoff = next_open(problem, vehicle_type, details.destination, landing)
    end = nearest_end(problem, vehicle_type, details.destination)
    # From landing to landing. Where the two airports are one, the turnaround cancels out.
    home = turnaround(problem, details.destination)
    home += min_ride(problem, vehicle_type, details.destination, end)
    assignment.first_pickup = max(pickup, dropoff - assignment.ride_limit)
    assignment.last_dropoff = min(details.deadline, vehicle.duty_end - home)
    assignment.last_pickup = min(details.pickup_before, assignment.last_dropoff - ride)
    if assignment.ride_limit < NEVER:
        assignment.last_dropoff = min(
            assignment.last_dropoff, assignment.last_pickup + assignment.ride_limit
        )
    assignment.allowed = (
        assignment.first_pickup <= assignment.last_pickup
        and dropoff <= assignment.last_dropoff
        and ride <= assignment.ride_limit
        and details.counted <= vehicle.slots
        and details.weight <= vehicle.payload
        and may_seat(problem, vehicle_type, details.stretchers, details.seats)
    )
