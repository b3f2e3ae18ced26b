"""The enumerator: a depth-first walk of a crew's graph, most promising step first.

It finds every route whose value is below the harvest's limit. A branch is cut once its value so
far, plus a bound on the rest, reaches that limit.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.bounds import Bounds, completion, fill_bounds
from engine.solver.kernel.dominance import allows_dominance, is_dominated, leave_label
from engine.solver.kernel.graph import Graph
from engine.solver.kernel.harvest import Harvest, keep, limit_for
from engine.solver.kernel.jit import (
    Bits,
    Floats,
    Ints,
    Record,
    Records,
    Steps,
    Whole,
    inlined,
    kernel,
    record,
)
from engine.solver.kernel.problem import NEVER, NO_STEP, Problem
from engine.solver.kernel.route import Track, cost_route
from engine.solver.kernel.windows import least_delay_cost, least_ride

FRAME = record(
    node=np.int64,
    time=np.int64,
    elapsed=np.int64,  # Flying and turning round, with no waiting.
    legs=np.int64,
    slots=np.int64,
    value=np.float64,  # At most the cost so far, less `duals`.
    duals=np.float64,
    next_branch=np.int64,
    branches=np.int64,
)
BRANCH = record(arc=np.int64, bound=np.float64)
BOARDING = record(elapsed=np.int64, legs=np.int64)


class Path(NamedTuple):
    """The route under construction. `steps[depth]` leads from `frames[depth]` to the next."""

    frames: Records
    branches: Records
    steps: Steps
    served: Bits
    boardings: Records
    labels: Records
    """By airport."""
    track: Track


@kernel
def enumerate_routes(
    problem: Problem,
    crew: int,
    graph: Graph,
    duals: Floats,
    bounds: Bounds,
    path: Path,
    harvest: Harvest,
    halt: Ints,
) -> bool:
    """Fill the harvest. False if its effort ran out, or `halt[0]` was set."""
    fill_bounds(problem, crew, graph, duals, bounds)
    _start(problem, crew, graph, path)
    tally = harvest.tally[0]
    root = path.frames[0]
    rest = completion(graph.nodes[0], root.time, root.slots, bounds)
    tally.least = root.value + rest - _bonus_left(problem, crew, graph, bounds, path, root)
    depth, arrived = 0, True
    while depth >= 0:
        frame = path.frames[depth]
        if arrived:
            tally.effort -= 1
            if tally.effort < 0 or halt[0]:
                return False
            frame.next_branch = frame.branches = 0
            if _settle(problem, crew, graph, path, depth, harvest):
                _branch(problem, crew, graph, bounds, path, depth, tally.limit)
        branch = path.branches[depth, frame.next_branch]
        arrived = frame.next_branch < frame.branches and branch.bound < tally.limit
        if arrived:
            frame.next_branch += 1
            _advance(problem, crew, graph, duals, bounds, path, depth, graph.arcs[branch.arc])
            depth += 1
        else:
            depth -= 1
            if depth >= 0 and path.steps[depth] >= 0:
                _toggle(path.served, path.steps[depth])
    return True


@inlined
def _start(problem: Problem, crew: int, graph: Graph, path: Path) -> None:
    spec, frame = problem.crews[crew], path.frames[0]
    frame.node = frame.elapsed = frame.legs = 0
    frame.time, frame.slots = graph.nodes[0].earliest, spec.slots
    frame.value = frame.duals = 0.0
    path.served[:] = 0
    for airport in range(len(path.labels)):
        for index in range(path.labels.shape[1]):
            path.labels[airport, index].value = np.inf
    for rider in range(spec.first_rider, spec.first_rider + spec.riders):
        path.boardings[rider].elapsed = path.boardings[rider].legs = 0
        frame.value += least_delay_cost(problem, crew, rider, frame.time)


@inlined
def _advance(
    problem: Problem,
    crew: int,
    graph: Graph,
    duals: Floats,
    bounds: Bounds,
    path: Path,
    depth: Whole,
    arc: Record,
) -> None:
    frame, child = path.frames[depth], path.frames[depth + 1]
    target = graph.nodes[arc.target]
    path.steps[depth] = arc.step
    child.node = arc.target
    child.time = max(frame.time + arc.duration, target.earliest)
    child.elapsed = frame.elapsed + arc.duration
    child.legs = frame.legs + (target.airport != graph.nodes[frame.node].airport)
    child.slots, child.value, child.duals = frame.slots, frame.value + arc.cost, frame.duals
    if arc.step >= 0:
        job = arc.step
        _toggle(path.served, job)
        path.boardings[job].elapsed, path.boardings[job].legs = child.elapsed, child.legs
        child.slots -= problem.patients[job].counted
        child.value += least_delay_cost(problem, crew, job, child.time) - bounds.prizes[job].full
        child.duals += duals[job]


@inlined
def _settle(
    problem: Problem, crew: int, graph: Graph, path: Path, depth: Whole, harvest: Harvest
) -> bool:
    """Hold the path to the rules, and harvest it if it could end here. False if it is dead."""
    spec, frame = problem.crews[crew], path.frames[depth]
    node = graph.nodes[frame.node]
    if node.load > 0:
        return _riders_can_arrive(problem, crew, graph, path, frame)
    steps = path.steps[:depth]
    home = spec.rate * problem.minutes[spec.chart, node.airport, spec.base]
    if frame.value + home < limit_for(path.served, harvest):
        cost = cost_route(problem, crew, steps, np.bool_(True), path.track)
        if cost - frame.duals < limit_for(path.served, harvest):
            keep(path.served, steps, cost, cost - frame.duals, harvest)
    if depth == 0 or frame.slots == 0:
        return True
    # With nobody on board the past is settled, so its exact cost and time replace the estimates.
    cost = cost_route(problem, crew, steps, np.bool_(False), path.track)
    tally = path.track.tally[0]
    stop = path.track.stops[tally.last_stop]
    unsettled = tally.detention if spec.duty_span < NEVER else 0.0  # Duty may yet start later.
    frame.value = cost - unsettled - frame.duals
    frame.time = max(frame.time, stop.landing + stop.ground)
    if cost < np.inf and allows_dominance(problem, crew):
        labels = path.labels[node.airport]
        if is_dominated(labels, frame, harvest.tally[0].slack):
            return False
        leave_label(problem, crew, node.airport, steps, frame, labels)
    return bool(cost < np.inf)


@inlined
def _riders_can_arrive(
    problem: Problem, crew: int, graph: Graph, path: Path, frame: Record
) -> bool:
    node = graph.nodes[frame.node]
    for seat in range(node.load):
        patient = graph.aboard[frame.node, seat]
        boarding = path.boardings[patient]
        ride = frame.elapsed - boarding.elapsed + least_ride(problem, crew, node.airport, patient)
        if ride > problem.offers[crew, patient].ride_limit:
            return False
        if frame.legs - boarding.legs >= problem.patients[patient].max_legs:
            return False
    return True


@inlined
def _branch(
    problem: Problem,
    crew: int,
    graph: Graph,
    bounds: Bounds,
    path: Path,
    depth: Whole,
    limit: float,
) -> None:
    """List the steps that could still lead below the limit, best first."""
    frame = path.frames[depth]
    node = graph.nodes[frame.node]
    value = frame.value - _bonus_left(problem, crew, graph, bounds, path, frame)
    if value + completion(node, frame.time, frame.slots, bounds) >= limit:
        return
    previous = path.steps[depth - 1] if depth > 0 else NO_STEP
    for index in range(node.first_arc, node.last_arc):
        arc = graph.arcs[index]
        target = graph.nodes[arc.target]
        bound, slots = value + arc.cost, frame.slots
        if arc.step >= 0:
            # Patients who board at one stop do so in rising order, so that no route is met twice.
            if _has(path.served, arc.step) or (
                target.airport == node.airport and arc.step < previous
            ):
                continue
            bound -= bounds.prizes[arc.step].repeatable
            slots -= problem.patients[arc.step].counted
        if slots >= 0 and frame.time <= arc.leave_by:
            bound += completion(
                target, max(frame.time + arc.duration, target.earliest), slots, bounds
            )
            if bound < limit:
                _insert_branch(path.branches[depth], frame, index, bound)


@inlined
def _insert_branch(branches: Records, frame: Record, arc: Whole, bound: float) -> None:
    place = frame.branches
    while place > 0 and branches[place - 1].bound > bound:
        branches[place].arc, branches[place].bound = (
            branches[place - 1].arc,
            branches[place - 1].bound,
        )
        place -= 1
    branches[place].arc, branches[place].bound = arc, bound
    frame.branches += 1


@inlined
def _bonus_left(
    problem: Problem, crew: int, graph: Graph, bounds: Bounds, path: Path, frame: Record
) -> float:
    """The most that the bonuses of jobs still within reach can add up to."""
    gap = problem.gap[problem.crews[crew].chart, graph.nodes[frame.node].airport]
    total, slots = 0.0, frame.slots
    for job in bounds.rich:
        if job < 0:
            break
        facts, offer = problem.patients[job], problem.offers[crew, job]
        pickup = max(frame.time + gap[facts.origin], offer.first_pickup)
        if pickup > offer.last_pickup or facts.counted > slots or _has(path.served, job):
            continue
        # Lateness would upset the order by which the largest bonuses take the slots.
        late = 0.0 if facts.counted else facts.delay_rate * (pickup - offer.first_pickup)
        total += max(0.0, bounds.prizes[job].bonus - late)
        slots -= facts.counted
    return total


@inlined
def _has(bits: Bits, job: Whole) -> bool:
    return bool(bits[job >> 6] >> np.uint64(job & 63) & np.uint64(1))


@inlined
def _toggle(bits: Bits, job: Whole) -> None:
    bits[job >> 6] ^= np.uint64(1) << np.uint64(job & 63)
