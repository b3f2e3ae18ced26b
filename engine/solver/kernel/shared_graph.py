"""One graph for several vehicle types, when a graph for each would take too long to build.

It is built for their envelope: a vehicle that is as fast as any of them, and may do whatever any
may. So it holds every lawful route of each. Before a search it is given one type's costs and times.
"""

import numpy as np

from engine.solver.kernel.graph import Graph
from engine.solver.kernel.jit import Floats, Ints, Record, Whole, inlined, kernel
from engine.solver.kernel.legs import (
    fastest_of,
    min_flight_cost,
    min_flight_time,
    slowness,
    turnaround,
)
from engine.solver.kernel.problem import NEVER, ProblemData
from engine.solver.kernel.windows import first_takeoff

BARRED = -1e15
"""The dual value that keeps a job out of every route that pricing finds."""

_LIKE_SPEED = 1.05  # The ratio between one group and the next.


def like_vehicle_types(problem: ProblemData) -> list[Ints]:
    """Groups of like speed and cabin. A type with anyone on board is alone."""
    types = problem.vehicle_types
    speed = np.log(1 + slowness(problem)) // np.log(_LIKE_SPEED)
    own_start = np.where(types["riders"] > 0, np.arange(len(types)), -1)
    keys = np.column_stack([speed, types["stretchers"], own_start])
    _, group = np.unique(keys, axis=0, return_inverse=True)
    return [np.flatnonzero(group == number) for number in range(group.max() + 1)]


def envelope(problem: ProblemData, vehicle_types: Ints) -> ProblemData:
    """The problem with that one vehicle type. None of these types has anyone on board."""
    types, own = problem.vehicle_types[vehicle_types], problem.assignments[vehicle_types]
    vehicle, assignments = types[:1].copy(), own[:1].copy()
    for field in ("slots", "stretchers", "payload"):
        vehicle[field] = types[field].max()
    # So early a start reaches every first pickup, from whatever airport.
    vehicle["ready"] = vehicle["notice_until"] = vehicle["notified_at"] = -NEVER
    vehicle["profile"], vehicle["pays_fees"] = 0, False
    allowed = own["allowed"]
    assignments["allowed"] = allowed.any(axis=0)
    assignments["first_pickup"] = own["first_pickup"].min(axis=0, where=allowed, initial=NEVER)
    for field in ("ride_limit", "last_pickup", "last_dropoff"):
        assignments[field] = own[field].max(axis=0, where=allowed, initial=0)
    return problem._replace(
        vehicle_types=vehicle,
        assignments=assignments,
        seats=problem.seats[vehicle_types].max(axis=0, keepdims=True),
        matrices=fastest_of(problem, vehicle_types),
    )


@kernel
def specialise(
    problem: ProblemData, vehicle_type: int, duals: Floats, shared: Graph, shift: int, own: Graph
) -> None:
    """Fill `own`, which is as large as `shared`, with the arcs that this type can use."""
    arcs = 0
    for index in range(len(shared.nodes)):
        own.nodes[index] = shared.nodes[index]
        node, usable, advanced = own.nodes[index], True, False
        for seat in range(node.load):
            usable &= _may_serve(problem, vehicle_type, duals, shared.aboard[index, seat])
            advanced |= problem.patients[shared.aboard[index, seat]].advanced
        if index == 0:
            _move_start(problem, vehicle_type, node, shift)
        places, node.first_arc = range(node.first_arc, node.last_arc if usable else 0), arcs
        for place in places:
            own.arcs[arcs] = shared.arcs[place]
            arc = own.arcs[arcs]
            if arc.step < 0 or _may_serve(problem, vehicle_type, duals, arc.step):
                _retime(problem, vehicle_type, node.airport, arc, advanced)
                arc.cost += problem.vehicle_types[vehicle_type].callout if index == 0 else 0.0
                arcs += node.earliest <= arc.leave_by
        node.last_arc = arcs


@inlined
def _may_serve(problem: ProblemData, vehicle_type: int, duals: Floats, job: Whole) -> bool:
    return bool(problem.assignments[vehicle_type, job].allowed and duals[job] > BARRED)


@inlined
def _move_start(problem: ProblemData, vehicle_type: int, start: Record, shift: Whole) -> None:
    time = first_takeoff(problem, vehicle_type)
    start.cell += (start.earliest >> shift) - (time >> shift)
    start.airport = problem.vehicle_types[vehicle_type].airport
    start.earliest = start.latest = time


@inlined
def _retime(
    problem: ProblemData, vehicle_type: int, origin: Whole, arc: Record, advanced: bool
) -> None:
    to = (
        problem.patients[arc.step].origin
        if arc.step >= 0
        else problem.patients[~arc.step].destination
    )
    duration = min_flight_time(problem, vehicle_type, origin, to)
    duration += turnaround(problem, to) if to != origin else 0
    arc.duration, arc.leave_by = duration, arc.leave_by + arc.duration - duration
    arc.cost = min_flight_cost(problem, vehicle_type, origin, to, advanced)
