"""The graph that pricing searches for one vehicle type. A node is an airport and who is on board.

It is a state-space relaxation. Every lawful route is a path in it, and an arc's time and cost are
lower bounds. Not every path is a lawful route, because a node forgets how it was reached. That
keeps the graph small: a few thousand arcs hold millions of routes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.legs import (
    min_flight_cost,
    min_flight_time,
    min_ride,
    min_transit,
    turnaround,
)
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData
from engine.solver.kernel.windows import first_takeoff, may_seat, min_ride_left

# A node's time is the earliest that the aircraft could take off from it.
NODE = record(
    airport=np.int16,
    reached_by=np.int16,  # The step of every arc that leads here, or NO_STEP if they differ.
    load=np.int16,
    slots_used=np.int16,  # By those on board.
    first_arc=np.int32,
    last_arc=np.int32,
    earliest=np.int64,
    latest=np.int64,
    cell=np.int64,  # Where its bounds are stored; see `PricingGraph`.
)
ARC = record(
    target=np.int32,
    step=np.int32,
    duration=np.int64,  # The leg and the stay after it; 0 for a pickup at the same stop.
    leave_by=np.int64,
    cost=np.float64,
)
SIZE = record(nodes=np.int64, arcs=np.int64)


class Graph(NamedTuple):
    """Node 0 is the vehicle type's start."""

    nodes: Records
    aboard: Steps
    """By node, in rising order."""
    arcs: Records


class GraphBuilder(NamedTuple):
    """What building a graph needs besides the graph."""

    size: Records
    lookup: NDArray[np.int32]
    """A hash table of nodes, all zero at first, whose length is a power of two."""
    opens: Ints
    """By airport: the earliest takeoff after a pickup or dropoff there."""


@kernel
def build_graph(
    problem: ProblemData, vehicle_type: int, jobs: Ints, graph: Graph, builder: GraphBuilder
) -> bool:
    """Build the graph of routes that serve only these jobs. False if it outgrows its buffers."""
    _find_openings(problem, vehicle_type, builder.opens)
    _add_start(problem, vehicle_type, graph, builder)
    size = builder.size[0]
    source = 0
    while source < size.nodes:
        node = graph.nodes[source]
        most = node.load + len(jobs)
        if size.nodes + most >= len(graph.nodes) or size.arcs + most >= len(graph.arcs):
            return False
        node.first_arc = size.arcs
        for seat in range(node.load):
            _try_dropoff(problem, vehicle_type, source, seat, graph, builder)
        if node.load < graph.aboard.shape[1]:
            for job in jobs:
                _try_pickup(problem, vehicle_type, source, job, graph, builder)
        node.last_arc = size.arcs
        source += 1
    _close_loops(problem, graph, size.nodes)
    return True


@inlined
def _close_loops(problem: ProblemData, graph: Graph, nodes: Whole) -> None:
    """Bar the arcs that pick up the patient who has just been dropped off."""
    for source in range(nodes):
        node = graph.nodes[source]
        for index in range(node.first_arc, node.last_arc):
            step = graph.arcs[index].step
            if step >= 0 and step == ~node.reached_by and problem.patients[step].copies == 1:
                graph.arcs[index].leave_by = -NEVER


@inlined
def _find_openings(problem: ProblemData, vehicle_type: int, opens: Ints) -> None:
    opens[:] = NEVER
    for patient in range(len(problem.patients)):
        details, assignment = problem.patients[patient], problem.assignments[vehicle_type, patient]
        if assignment.allowed:
            dropoff = assignment.first_pickup + min_ride_left(
                problem, vehicle_type, details.origin, patient
            )
            free = max(dropoff, details.dropoff_after) + turnaround(problem, details.destination)
            opens[details.origin] = min(opens[details.origin], assignment.first_pickup)
            opens[details.destination] = min(opens[details.destination], free)


@inlined
def _add_start(
    problem: ProblemData, vehicle_type: int, graph: Graph, builder: GraphBuilder
) -> None:
    vehicle, start = problem.vehicle_types[vehicle_type], graph.nodes[0]
    start.airport, start.load = vehicle.airport, vehicle.riders
    start.slots_used, start.reached_by = 0, NO_STEP
    start.earliest = start.latest = first_takeoff(problem, vehicle_type)
    for seat in range(vehicle.riders):
        graph.aboard[0, seat] = vehicle.first_rider + seat
    builder.size[0].nodes, builder.size[0].arcs = 1, 0


@inlined
def _try_dropoff(
    problem: ProblemData,
    vehicle_type: int,
    source: Whole,
    seat: Whole,
    graph: Graph,
    builder: GraphBuilder,
) -> None:
    leaving = graph.aboard[source, seat]
    airport = problem.patients[leaving].destination
    candidate = builder.size[0].nodes
    load, ground, land_by = 0, turnaround(problem, airport), NEVER
    for other_seat in range(graph.nodes[source].load):
        other = graph.aboard[source, other_seat]
        if problem.patients[other].destination != airport:
            if not _can_detour(
                problem, vehicle_type, other, graph.nodes[source], airport, airport, builder
            ):
                return
            graph.aboard[candidate, load] = other
            load += 1
        elif other_seat < seat:
            return  # The arc for that patient sets this one down too.
        else:
            ground = max(ground, problem.patients[other].dropoff_stay)
            land_by = min(land_by, problem.assignments[vehicle_type, other].last_dropoff)
    graph.nodes[candidate].airport, graph.nodes[candidate].load = airport, load
    _add_arc(problem, vehicle_type, source, ~leaving, ground, land_by + ground, graph, builder)


@inlined
def _try_pickup(
    problem: ProblemData,
    vehicle_type: int,
    source: Whole,
    job: Whole,
    graph: Graph,
    builder: GraphBuilder,
) -> None:
    node, details = graph.nodes[source], problem.patients[job]
    stretchers, seats, counted = details.stretchers, details.seats, 0 + details.counted
    weight, copies_left = details.weight, details.copies
    for seat in range(node.load):
        other = graph.aboard[source, seat]
        copies_left -= other == job
        if (
            copies_left == 0
            or problem.apart[other, job]
            or not _can_share(problem, vehicle_type, other, job, node, builder)
        ):
            return
        stretchers += problem.patients[other].stretchers
        seats += problem.patients[other].seats
        counted += problem.patients[other].counted
        weight += problem.patients[other].weight
    if weight > problem.vehicle_types[vehicle_type].payload:
        return
    if counted > problem.vehicle_types[vehicle_type].slots or not may_seat(
        problem, vehicle_type, stretchers, seats
    ):
        return
    candidate = builder.size[0].nodes
    place = 0
    for seat in range(node.load):
        other = graph.aboard[source, seat]
        graph.aboard[candidate, seat + (other > job)] = other
        place += other <= job
    graph.aboard[candidate, place] = job
    graph.nodes[candidate].airport, graph.nodes[candidate].load = details.origin, node.load + 1
    stay = max(turnaround(problem, details.origin), details.pickup_stay)
    ground = 0 if details.origin == node.airport else stay
    _add_arc(
        problem,
        vehicle_type,
        source,
        job,
        ground,
        problem.assignments[vehicle_type, job].last_pickup,
        graph,
        builder,
    )


@inlined
def _can_share(
    problem: ProblemData,
    vehicle_type: int,
    rider: Whole,
    job: Whole,
    node: Records,
    builder: GraphBuilder,
) -> bool:
    """Whether the job can join the rider next, with one or the other delivered first."""
    origin, destination = problem.patients[job].origin, problem.patients[job].destination
    riders_end = problem.patients[rider].destination
    # A rider bound for the job's origin gets off first, by an arc of their own.
    if riders_end == origin or not _can_detour(
        problem, vehicle_type, rider, node, origin, origin, builder
    ):
        return False
    if _can_detour(problem, vehicle_type, rider, node, origin, destination, builder):
        return True
    return _can_detour(problem, vehicle_type, job, node, origin, riders_end, builder, joining=True)


@inlined
def _can_detour(
    problem: ProblemData,
    vehicle_type: int,
    patient: Whole,
    node: Records,
    first: Whole,
    second: Whole,
    builder: GraphBuilder,
    joining: bool = False,
) -> bool:
    """Whether the patient's limits allow calls at two more airports, which may be the same."""
    details, assignment = problem.patients[patient], problem.assignments[vehicle_type, patient]
    to_first = min_transit(problem, vehicle_type, node.airport, first)
    ride = min_transit(problem, vehicle_type, first, second)
    ride += min_ride(problem, vehicle_type, second, details.destination)
    legs = (first != second) + (second != details.destination)
    leaves = max(node.earliest + to_first, builder.opens[first])
    if leaves + ride > assignment.last_dropoff:
        return False
    if not joining:
        ride += min_transit(problem, vehicle_type, details.origin, node.airport) + to_first
        legs += (details.origin != node.airport) + (node.airport != first)
    return bool(ride <= assignment.ride_limit and legs <= details.max_legs)


@inlined
def _add_arc(
    problem: ProblemData,
    vehicle_type: int,
    source: Whole,
    step: Whole,
    ground: Whole,
    latest: Whole,
    graph: Graph,
    builder: GraphBuilder,
) -> None:
    """Join the source to the candidate, which is the node just past the last, if time allows."""
    size = builder.size[0]
    node, candidate = graph.nodes[source], graph.nodes[size.nodes]
    earliest, candidate.slots_used = builder.opens[candidate.airport], 0
    for seat in range(candidate.load):
        patient = graph.aboard[size.nodes, seat]
        assignment = problem.assignments[vehicle_type, patient]
        candidate.slots_used += problem.patients[patient].counted
        since_pickup = min_transit(
            problem, vehicle_type, problem.patients[patient].origin, candidate.airport
        )
        earliest = max(earliest, assignment.first_pickup + since_pickup)
        latest = min(
            latest,
            assignment.last_dropoff
            - min_ride_left(problem, vehicle_type, candidate.airport, patient),
        )
    minutes = min_flight_time(problem, vehicle_type, node.airport, candidate.airport)
    if max(earliest, node.earliest + minutes + ground) > latest:
        return
    candidate.earliest = candidate.latest = earliest
    candidate.reached_by = step
    advanced = False
    for seat in range(node.load):
        advanced |= problem.patients[graph.aboard[source, seat]].advanced
    arc = graph.arcs[size.arcs]
    arc.target, arc.step = _find_or_keep_candidate(graph, builder), step
    arc.duration, arc.leave_by = minutes + ground, latest - minutes - ground
    arc.cost = min_flight_cost(problem, vehicle_type, node.airport, candidate.airport, advanced)
    arc.cost += problem.vehicle_types[vehicle_type].callout if source == 0 else 0.0
    target = graph.nodes[arc.target]
    target.latest = max(target.latest, latest)
    target.reached_by = step if target.reached_by == step else NO_STEP
    size.arcs += 1


@inlined
def _find_or_keep_candidate(graph: Graph, builder: GraphBuilder) -> Whole:
    candidate = builder.size[0].nodes
    airport, load = graph.nodes[candidate].airport, graph.nodes[candidate].load
    key = 1 + airport
    for seat in range(load):
        key = (key * 1_000_003 + graph.aboard[candidate, seat]) % 2_147_483_647
    slot = (key * 2_654_435_761 >> 16) & (len(builder.lookup) - 1)
    while builder.lookup[slot] != 0:
        known = builder.lookup[slot]
        same = graph.nodes[known].airport == airport and graph.nodes[known].load == load
        for seat in range(load):
            same &= graph.aboard[known, seat] == graph.aboard[candidate, seat]
        if same:
            return known
        slot = (slot + 1) & (len(builder.lookup) - 1)
    builder.lookup[slot] = candidate
    builder.size[0].nodes += 1
    return candidate
