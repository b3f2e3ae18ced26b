"""A crew's graph of situations: where the aircraft is, and who is on board.

Every lawful route is a path in it, and an arc carries the exact cost of its leg. Not every path is
a lawful route, because a node forgets how it was reached. That keeps the graph small: a few
thousand arcs hold millions of routes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Ints, Records, Steps, Whole, inlined, kernel, record
from engine.solver.kernel.problem import NEVER, NO_STEP, Problem
from engine.solver.kernel.windows import first_takeoff, least_ride, may_seat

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
    cell=np.int64,  # Where its bounds are stored; see `CrewGraph`.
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
    """Node 0 is the crew's start."""

    nodes: Records
    aboard: Steps
    """By node, in rising order."""
    arcs: Records


class Site(NamedTuple):
    """What building a graph needs besides the graph."""

    size: Records
    lookup: NDArray[np.int32]
    """A hash table of nodes, all zero at first, whose length is a power of two."""
    opens: Ints
    """By airport: the earliest takeoff after a pickup or dropoff there."""


@kernel
def build_graph(problem: Problem, crew: int, jobs: Ints, graph: Graph, site: Site) -> bool:
    """Build the graph of routes that serve only these jobs. False if it outgrows its buffers."""
    _find_openings(problem, crew, site.opens)
    _add_start(problem, crew, graph, site)
    size = site.size[0]
    source = 0
    while source < size.nodes:
        node = graph.nodes[source]
        most = node.load + len(jobs)
        if size.nodes + most >= len(graph.nodes) or size.arcs + most >= len(graph.arcs):
            return False
        node.first_arc = size.arcs
        for seat in range(node.load):
            _try_dropoff(problem, crew, source, seat, graph, site)
        if node.load < graph.aboard.shape[1]:
            for job in jobs:
                _try_pickup(problem, crew, source, job, graph, site)
        node.last_arc = size.arcs
        source += 1
    _close_loops(graph, size.nodes)
    return True


@inlined
def _close_loops(graph: Graph, nodes: Whole) -> None:
    """Bar the arcs that pick up the patient who has just been dropped off."""
    for source in range(nodes):
        node = graph.nodes[source]
        for index in range(node.first_arc, node.last_arc):
            if graph.arcs[index].step >= 0 and graph.arcs[index].step == ~node.reached_by:
                graph.arcs[index].leave_by = -NEVER


@inlined
def _find_openings(problem: Problem, crew: int, opens: Ints) -> None:
    opens[:] = NEVER
    for patient in range(len(problem.patients)):
        facts, offer = problem.patients[patient], problem.offers[crew, patient]
        if offer.allowed:
            dropoff = offer.first_pickup + least_ride(problem, crew, facts.origin, patient)
            free = max(dropoff, facts.dropoff_after) + problem.turnaround
            opens[facts.origin] = min(opens[facts.origin], offer.first_pickup)
            opens[facts.destination] = min(opens[facts.destination], free)


@inlined
def _add_start(problem: Problem, crew: int, graph: Graph, site: Site) -> None:
    spec, start = problem.crews[crew], graph.nodes[0]
    start.airport, start.load = spec.airport, spec.riders
    start.slots_used, start.reached_by = 0, NO_STEP
    start.earliest = start.latest = first_takeoff(problem, crew)
    for seat in range(spec.riders):
        graph.aboard[0, seat] = spec.first_rider + seat
    site.size[0].nodes, site.size[0].arcs = 1, 0


@inlined
def _try_dropoff(
    problem: Problem, crew: int, source: Whole, seat: Whole, graph: Graph, site: Site
) -> None:
    leaving = graph.aboard[source, seat]
    airport = problem.patients[leaving].destination
    draft = site.size[0].nodes
    load, ground, land_by = 0, problem.turnaround, NEVER
    for other_seat in range(graph.nodes[source].load):
        other = graph.aboard[source, other_seat]
        if problem.patients[other].destination != airport:
            if not _can_detour(problem, crew, other, graph.nodes[source], airport, airport, site):
                return
            graph.aboard[draft, load] = other
            load += 1
        elif other_seat < seat:
            return  # The arc for that patient sets this one down too.
        else:
            ground = max(ground, problem.turnaround + problem.patients[other].disinfection)
            land_by = min(land_by, problem.offers[crew, other].last_dropoff)
    graph.nodes[draft].airport, graph.nodes[draft].load = airport, load
    _add_arc(problem, crew, source, ~leaving, ground, land_by + ground, graph, site)


@inlined
def _try_pickup(
    problem: Problem, crew: int, source: Whole, job: Whole, graph: Graph, site: Site
) -> None:
    node, facts = graph.nodes[source], problem.patients[job]
    stretchers, escorts, counted = facts.stretchers, facts.escorts, 0 + facts.counted
    for seat in range(node.load):
        other = graph.aboard[source, seat]
        if (
            other == job
            or problem.apart[other, job]
            or not _can_share(problem, crew, other, job, node, site)
        ):
            return
        stretchers += problem.patients[other].stretchers
        escorts += problem.patients[other].escorts
        counted += problem.patients[other].counted
    if counted > problem.crews[crew].slots or not may_seat(problem, crew, stretchers, escorts):
        return
    draft = site.size[0].nodes
    place = 0
    for seat in range(node.load):
        other = graph.aboard[source, seat]
        graph.aboard[draft, seat + (other > job)] = other
        place += other < job
    graph.aboard[draft, place] = job
    graph.nodes[draft].airport, graph.nodes[draft].load = facts.origin, node.load + 1
    ground = 0 if facts.origin == node.airport else problem.turnaround
    _add_arc(problem, crew, source, job, ground, problem.offers[crew, job].last_pickup, graph, site)


@inlined
def _can_share(
    problem: Problem, crew: int, rider: Whole, job: Whole, node: Records, site: Site
) -> bool:
    """Whether the job can join the rider next, with one or the other delivered first."""
    origin, destination = problem.patients[job].origin, problem.patients[job].destination
    riders_end = problem.patients[rider].destination
    # A rider bound for the job's origin gets off first, by an arc of their own.
    if riders_end == origin or not _can_detour(problem, crew, rider, node, origin, origin, site):
        return False
    if _can_detour(problem, crew, rider, node, origin, destination, site):
        return True
    return _can_detour(problem, crew, job, node, origin, riders_end, site, joining=True)


@inlined
def _can_detour(
    problem: Problem,
    crew: int,
    patient: Whole,
    node: Records,
    first: Whole,
    second: Whole,
    site: Site,
    joining: bool = False,
) -> bool:
    """Whether the patient's limits allow calls at two more airports, which may be the same."""
    facts, offer = problem.patients[patient], problem.offers[crew, patient]
    gap = problem.gap[problem.crews[crew].chart]
    ride = gap[first, second] + gap[second, facts.destination] - problem.turnaround
    legs = (first != second) + (second != facts.destination)
    leaves = max(node.earliest + gap[node.airport, first], site.opens[first])
    if leaves + ride > offer.last_dropoff:
        return False
    if not joining:
        ride += gap[facts.origin, node.airport] + gap[node.airport, first]
        legs += (facts.origin != node.airport) + (node.airport != first)
    return bool(ride <= offer.ride_limit and legs <= facts.max_legs)


@inlined
def _add_arc(
    problem: Problem,
    crew: int,
    source: Whole,
    step: Whole,
    ground: Whole,
    latest: Whole,
    graph: Graph,
    site: Site,
) -> None:
    """Join the source to the draft, which is the node just past the last, if time allows."""
    spec, size = problem.crews[crew], site.size[0]
    node, draft = graph.nodes[source], graph.nodes[size.nodes]
    earliest, draft.slots_used = site.opens[draft.airport], 0
    for seat in range(draft.load):
        patient = graph.aboard[size.nodes, seat]
        offer = problem.offers[crew, patient]
        draft.slots_used += problem.patients[patient].counted
        since_pickup = problem.gap[spec.chart, problem.patients[patient].origin, draft.airport]
        earliest = max(earliest, offer.first_pickup + since_pickup)
        latest = min(latest, offer.last_dropoff - least_ride(problem, crew, draft.airport, patient))
    minutes = problem.minutes[spec.chart, node.airport, draft.airport]
    if max(earliest, node.earliest + minutes + ground) > latest:
        return
    draft.earliest = draft.latest = earliest
    draft.reached_by = step
    advanced = False
    for seat in range(node.load):
        advanced |= problem.patients[graph.aboard[source, seat]].advanced
    arc = graph.arcs[size.arcs]
    arc.target, arc.step = _find_or_keep_draft(graph, site), step
    arc.duration, arc.leave_by = minutes + ground, latest - minutes - ground
    arc.cost = minutes * (spec.advanced_rate if advanced else spec.rate)
    target = graph.nodes[arc.target]
    target.latest = max(target.latest, latest)
    target.reached_by = step if target.reached_by == step else NO_STEP
    size.arcs += 1


@inlined
def _find_or_keep_draft(graph: Graph, site: Site) -> Whole:
    draft = site.size[0].nodes
    airport, load = graph.nodes[draft].airport, graph.nodes[draft].load
    key = 1 + airport
    for seat in range(load):
        key = (key * 1_000_003 + graph.aboard[draft, seat]) % 2_147_483_647
    slot = (key * 2_654_435_761 >> 16) & (len(site.lookup) - 1)
    while site.lookup[slot] != 0:
        known = site.lookup[slot]
        same = graph.nodes[known].airport == airport and graph.nodes[known].load == load
        for seat in range(load):
            same &= graph.aboard[known, seat] == graph.aboard[draft, seat]
        if same:
            return known
        slot = (slot + 1) & (len(site.lookup) - 1)
    site.lookup[slot] = draft
    site.size[0].nodes += 1
    return draft
