"""Costing a route within one branch of `precedence.py`, where its takeoffs may yet be held."""

from engine.solver.kernel.jit import Flag, Record, Whole, inlined
from engine.solver.kernel.legs import next_open
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.schedule import Schedule


@inlined
def most_put_back(
    problem: ProblemData, vehicle_type: Whole, whole_route: Flag, schedule: Schedule
) -> Whole:
    """How far a hold can move any leg: no further than moving every leg together would."""
    if problem.vehicle_types[vehicle_type].outages or not whole_route:
        return NEVER
    totals = schedule.totals[0]
    shift, tried = totals.most_hold, -1
    while tried < shift:
        tried = shift
        for leg in range(totals.last_stop):
            origin, stop = schedule.stops[leg], schedule.stops[leg + 1]
            takeoff = next_open(problem, vehicle_type, origin.airport, origin.takeoff + shift)
            landing = stop.landing + takeoff - origin.takeoff
            shift = next_open(problem, vehicle_type, stop.airport, landing) - stop.landing
    return shift


@inlined
def branch_penalty(awaited: Record, time: Whole, put_back: Whole) -> float:
    """Due if a patient lands, or a vehicle comes free, outside the branch's window."""
    outside = time > awaited.branch_until or time + put_back < awaited.branch_from
    return float(awaited.branch_penalty if outside else 0.0)
