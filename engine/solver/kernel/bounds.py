"""Completion bounds: the least that the rest of a route can cost, net of the prizes that it wins.

They come from shortest paths in the crew's graph, by slots left and by a coarse clock. Such a path
may serve a job twice, so the bounds are low but never too high.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.graph import Graph
from engine.solver.kernel.jit import Floats, Ints, Record, Records, Whole, inlined, record
from engine.solver.kernel.problem import Problem
from engine.solver.kernel.windows import least_delay_cost

PRIZE = record(
    full=np.float64,  # The job's dual value, less its surcharge.
    repeatable=np.float64,  # The part of it that a path in the graph can win, again and again.
    bonus=np.float64,  # The rest, net of delay, which `bonus_left` grants at most once.
)


class Bounds(NamedTuple):
    table: Floats
    """By slots left, then by node and time bucket."""
    shift: int
    """A bucket is `2**shift` ticks long."""
    prizes: Records
    rich: Ints
    """The jobs with a bonus, largest first, ended by -1."""


@inlined
def fill_bounds(problem: Problem, crew: int, graph: Graph, duals: Floats, bounds: Bounds) -> None:
    _split_prizes(problem, crew, duals, bounds)
    metered = len(bounds.table) > 1
    free_jobs = 0
    for job in range(problem.jobs):
        free = not (metered and problem.patients[job].counted)
        free_jobs += problem.offers[crew, job].allowed and free
    for slots in range(len(bounds.table)):
        _start_from_home(problem, crew, graph, slots, bounds)
        # A pickup that takes no slot leads back into this layer. Each sweep admits one more.
        for _ in range(free_jobs + 1):
            if not _sweep(problem, graph, slots, bounds):
                break


@inlined
def completion(node: Record, time: Whole, slots: Whole, bounds: Bounds) -> float:
    layer = max(0, min(slots, len(bounds.table) - 1 - node.slots_used))
    return float(bounds.table[layer, node.cell + (min(time, node.latest) >> bounds.shift)])


@inlined
def _split_prizes(problem: Problem, crew: int, duals: Floats, bounds: Bounds) -> None:
    """Keep outsized prizes out of the graph, where a path would circle round to win them again."""
    for job in range(problem.jobs):
        offer, prize = problem.offers[crew, job], bounds.prizes[job]
        prize.full = duals[job] - offer.surcharge
        prize.repeatable = prize.full - least_delay_cost(problem, crew, job, offer.first_pickup)
        prize.bonus = prize.repeatable - _round_trip_cost(problem, crew, job)
    rich = _rank_bonuses(problem, crew, bounds)
    # When the fleet is short every prize is large, and only those far above the rest stand out.
    slots = problem.crews[crew].slots
    usual = bounds.prizes[bounds.rich[slots]].bonus if slots < rich else 0.0
    for job in range(problem.jobs):
        prize = bounds.prizes[job]
        hurried = problem.patients[job].delay_rate > 0 and not problem.patients[job].counted
        prize.bonus = max(0.0, prize.repeatable if hurried else prize.bonus - usual)
        prize.repeatable -= prize.bonus
    _rank_bonuses(problem, crew, bounds)


@inlined
def _round_trip_cost(problem: Problem, crew: int, job: Whole) -> float:
    spec, facts = problem.crews[crew], problem.patients[job]
    gap = problem.gap[spec.chart]
    out, back = gap[spec.base, facts.origin], gap[facts.destination, spec.base]
    return float(spec.rate * (out + gap[facts.origin, facts.destination] + back))


@inlined
def _rank_bonuses(problem: Problem, crew: int, bounds: Bounds) -> Whole:
    count = 0
    for job in range(problem.jobs):
        bonus = bounds.prizes[job].bonus
        if bonus > 0 and problem.offers[crew, job].allowed:
            place = count
            while place > 0 and bounds.prizes[bounds.rich[place - 1]].bonus < bonus:
                bounds.rich[place] = bounds.rich[place - 1]
                place -= 1
            bounds.rich[place] = job
            count += 1
    bounds.rich[count] = -1
    return count


@inlined
def _start_from_home(
    problem: Problem, crew: int, graph: Graph, slots: Whole, bounds: Bounds
) -> None:
    spec = problem.crews[crew]
    bounds.table[slots, :] = np.inf
    for index in range(len(graph.nodes)):
        node = graph.nodes[index]
        if node.load == 0:
            minutes = problem.minutes[spec.chart, node.airport, spec.base]
            home = node.airport == spec.base
            last = node.latest if home else min(node.latest, spec.duty_end - minutes)
            for bucket in range(node.earliest >> bounds.shift, (last >> bounds.shift) + 1):
                bounds.table[slots, node.cell + bucket] = minutes * spec.rate


@inlined
def _sweep(problem: Problem, graph: Graph, slots: Whole, bounds: Bounds) -> bool:
    """Relax every arc, from empty nodes to full ones. True if any bound fell."""
    metered = len(bounds.table) > 1
    fell = False
    for load in range(graph.aboard.shape[1] + 1):
        for index in range(len(graph.nodes)):
            node = graph.nodes[index]
            if node.load != load or (metered and node.slots_used + slots >= len(bounds.table)):
                continue
            for arc_index in range(node.first_arc, node.last_arc):
                arc = graph.arcs[arc_index]
                cost, slots_after = arc.cost, slots
                if arc.step >= 0:
                    cost -= bounds.prizes[arc.step].repeatable
                    slots_after -= metered and problem.patients[arc.step].counted
                if slots_after >= 0:
                    here, there = bounds.table[slots], bounds.table[slots_after]
                    fell |= _relax(
                        node, arc, graph.nodes[arc.target], cost, here, there, bounds.shift
                    )
    return fell


@inlined
def _relax(
    node: Record,
    arc: Record,
    target: Record,
    cost: float,
    here: Floats,
    there: Floats,
    shift: Whole,
) -> bool:
    later, waits_until = arc.duration >> shift, target.earliest >> shift
    fell = False
    for bucket in range(node.earliest >> shift, (min(node.latest, arc.leave_by) >> shift) + 1):
        # Unsigned indices spare the loop Python's wrapping of negative ones.
        cell = np.uint64(node.cell + bucket)
        through = cost + there[np.uint64(target.cell + max(bucket + later, waits_until))]
        fell |= through < here[cell]
        here[cell] = min(here[cell], through)
    return fell
