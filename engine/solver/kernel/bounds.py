"""Completion bounds: the least that the rest of a route can cost, net of the prizes that it wins.

A job's prize is its dual value. The bounds are shortest paths from each node of the graph to the
base, by slots left and by a coarse clock. Such a path may serve a job twice, so a bound can be too
low but never too high.

Say an empty aircraft is at B, and the flight home costs 1,200. One job waits at B with a prize of
2,500, and flying it to C and then home costs 3,300. With no slot left, the bound at B is 1,200.
With one, it is the lesser of 1,200 and 3,300 − 2,500, so 800. If pricing wants values below 0, and
a partial route reaches B with a value of −500, then no completion is below 300: the branch is cut.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.graph import Graph
from engine.solver.kernel.jit import Floats, Ints, Record, Records, Whole, inlined, record
from engine.solver.kernel.legs import (
    estimated_cost,
    min_flight_cost,
    min_flight_time,
    min_transit,
    nearest_end,
)
from engine.solver.kernel.problem import ProblemData
from engine.solver.kernel.windows import min_time_cost

PRIZE = record(
    full=np.float64,  # The job's dual value, less its surcharge.
    repeatable=np.float64,  # The part of it that a path in the graph can win, again and again.
    bonus=np.float64,  # The rest, net of delay, which pricing grants at most once.
    decay=np.float64,  # What the repeatable part loses for each tick by which the pickup is later
    since=np.int64,  # than this.
)
_FEW_URGENT = 5


class Bounds(NamedTuple):
    table: Floats
    """By slots left, then by node and time bucket."""
    shift: int
    """A bucket is `2**shift` ticks long."""
    prizes: Records
    ranked: Ints
    """The jobs with a bonus, largest first, ended by -1."""
    by_prize: Ints
    """For `minimums.py`: the jobs with any prize, likewise."""


@inlined
def fill_bounds(
    problem: ProblemData, vehicle_type: int, graph: Graph, duals: Floats, bounds: Bounds
) -> None:
    _split_prizes(problem, vehicle_type, duals, bounds)
    by_slots = len(bounds.table) > 1
    free_jobs = 0
    for job in range(problem.jobs):
        free = not (by_slots and problem.patients[job].counted)
        free_jobs += problem.assignments[vehicle_type, job].allowed and free
    for slots in range(len(bounds.table)):
        _start_from_home(problem, vehicle_type, graph, slots, bounds)
        # A pickup that takes no slot leads back into this layer. Each sweep admits one more.
        for _ in range(free_jobs + 1):
            if not _sweep(problem, graph, slots, bounds):
                break


@inlined
def completion(node: Record, time: Whole, slots: Whole, bounds: Bounds) -> float:
    layer = max(0, min(slots, len(bounds.table) - 1 - node.slots_used))
    return float(bounds.table[layer, node.cell + (min(time, node.latest) >> bounds.shift)])


@inlined
def _split_prizes(problem: ProblemData, vehicle_type: int, duals: Floats, bounds: Bounds) -> None:
    """Count very large prizes apart, or a path would loop to win the same one again and again.

    A few urgent jobs are all counted apart. Of many, no route could win every prize: those stay in
    the graph, whose clock takes their delay off them.
    """
    urgent_jobs = 0
    for job in range(problem.jobs):
        assignment, prize = problem.assignments[vehicle_type, job], bounds.prizes[job]
        urgent_jobs += assignment.allowed and _is_urgent(problem, job)
        prize.since = assignment.first_pickup
        prize.full = duals[job] - assignment.surcharge
        prize.repeatable = prize.full - min_time_cost(
            problem, vehicle_type, job, assignment.first_pickup
        )
        prize.bonus = prize.repeatable - _round_trip_cost(problem, vehicle_type, job)
    ranked = _rank_bonuses(problem, vehicle_type, bounds)
    # When the fleet is short every prize is large, and only those far above the rest stand out.
    slots = problem.vehicle_types[vehicle_type].slots
    usual = bounds.prizes[bounds.ranked[slots]].bonus if slots < ranked else 0.0
    for job in range(problem.jobs):
        prize = bounds.prizes[job]
        apart = _is_urgent(problem, job) and urgent_jobs <= _FEW_URGENT
        prize.bonus = max(0.0, prize.repeatable if apart else prize.bonus - usual)
        prize.repeatable -= prize.bonus
        prize.decay = 0.0 if apart else problem.patients[job].delay_rate
    _rank_bonuses(problem, vehicle_type, bounds)


@inlined
def _is_urgent(problem: ProblemData, job: Whole) -> bool:
    return bool(problem.patients[job].delay_rate > 0 and not problem.patients[job].counted)


@inlined
def _round_trip_cost(problem: ProblemData, vehicle_type: int, job: Whole) -> float:
    vehicle, details = problem.vehicle_types[vehicle_type], problem.patients[job]
    ticks = min_transit(problem, vehicle_type, vehicle.base, details.origin)
    ticks += min_transit(problem, vehicle_type, details.origin, details.destination)
    ticks += min_transit(problem, vehicle_type, details.destination, vehicle.base)
    return estimated_cost(problem, vehicle_type, ticks)


@inlined
def _rank_bonuses(problem: ProblemData, vehicle_type: int, bounds: Bounds) -> Whole:
    count = 0
    for job in range(problem.jobs):
        bonus = bounds.prizes[job].bonus
        if bonus > 0 and problem.assignments[vehicle_type, job].allowed:
            place = count
            while place > 0 and bounds.prizes[bounds.ranked[place - 1]].bonus < bonus:
                bounds.ranked[place] = bounds.ranked[place - 1]
                place -= 1
            bounds.ranked[place] = job
            count += 1
    bounds.ranked[count] = -1
    return count


@inlined
def _start_from_home(
    problem: ProblemData, vehicle_type: int, graph: Graph, slots: Whole, bounds: Bounds
) -> None:
    vehicle = problem.vehicle_types[vehicle_type]
    bounds.table[slots, :] = np.inf
    for index in range(len(graph.nodes)):
        node = graph.nodes[index]
        if node.load == 0:
            end = nearest_end(problem, vehicle_type, node.airport)
            minutes = min_flight_time(problem, vehicle_type, node.airport, end)
            cost = min_flight_cost(problem, vehicle_type, node.airport, end, False)
            home = node.airport == end
            last = node.latest if home else min(node.latest, vehicle.duty_end - minutes)
            for bucket in range(node.earliest >> bounds.shift, (last >> bounds.shift) + 1):
                bounds.table[slots, node.cell + bucket] = cost


@inlined
def _sweep(problem: ProblemData, graph: Graph, slots: Whole, bounds: Bounds) -> bool:
    """Relax every arc, from empty nodes to full ones. True if any bound fell."""
    by_slots = len(bounds.table) > 1
    fell = False
    for load in range(graph.aboard.shape[1] + 1):
        for index in range(len(graph.nodes)):
            node = graph.nodes[index]
            if node.load != load or (by_slots and node.slots_used + slots >= len(bounds.table)):
                continue
            for arc_index in range(node.first_arc, node.last_arc):
                arc = graph.arcs[arc_index]
                takes_slot = by_slots and arc.step >= 0 and problem.patients[arc.step].counted
                if slots >= takes_slot:
                    here, there = bounds.table[slots], bounds.table[slots - takes_slot]
                    fell |= _relax(node, arc, graph.nodes[arc.target], here, there, bounds)
    return fell


@inlined
def _relax(
    node: Record, arc: Record, target: Record, here: Floats, there: Floats, bounds: Bounds
) -> bool:
    shift, cost, decay, since = bounds.shift, arc.cost, 0.0, 0
    if arc.step >= 0:
        prize = bounds.prizes[arc.step]
        cost, decay, since = cost - prize.repeatable, prize.decay, prize.since
    later, waits_until = arc.duration >> shift, target.earliest >> shift
    fell = False
    for bucket in range(node.earliest >> shift, (min(node.latest, arc.leave_by) >> shift) + 1):
        # Unsigned indices spare the loop Python's wrapping of negative ones.
        cell = np.uint64(node.cell + bucket)
        through = cost + there[np.uint64(target.cell + max(bucket + later, waits_until))]
        if decay > 0:
            through += decay * max(0, (bucket << shift) + arc.duration - since)
        fell |= through < here[cell]
        here[cell] = min(here[cell], through)
    return fell
