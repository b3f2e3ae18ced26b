"""The pricing problem: a depth-first search of a vehicle type's graph, most promising step first.

It finds every route whose value, its cost less the dual values of its jobs, is below a limit. A
branch is cut once its value so far, plus a completion bound, reaches that limit.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.bits import has_bit, toggle_bit
from engine.solver.kernel.bounds import Bounds, completion, fill_bounds
from engine.solver.kernel.dominance import add_dominator, is_dominated
from engine.solver.kernel.graph import Graph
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
from engine.solver.kernel.legs import min_flight_cost, min_flight_time, min_transit, nearest_end
from engine.solver.kernel.minimums import least_at_minimum, rank_by_prize
from engine.solver.kernel.priced_columns import PricedColumns, keep, limit_for
from engine.solver.kernel.problem import NEVER, NO_STEP, ProblemData
from engine.solver.kernel.route import cost_route
from engine.solver.kernel.schedule import Schedule
from engine.solver.kernel.windows import min_ride_left, min_time_cost

BRANCH = record(arc=np.int64, bound=np.float64)
CURSOR = record(next_branch=np.int64, branches=np.int64)


class SearchStack(NamedTuple):
    """The route under construction. `steps[depth]` leads from `labels[depth]` to the next."""

    labels: Records
    branches: Records
    """By depth: the steps to try from there, best first."""
    cursors: Records
    steps: Steps
    served: Bits
    boardings: Records
    dominators: Records
    """By airport."""
    schedule: Schedule


@kernel
def price_routes(
    problem: ProblemData,
    vehicle_type: int,
    graph: Graph,
    duals: Floats,
    bounds: Bounds,
    stack: SearchStack,
    priced: PricedColumns,
    halt: Ints,
) -> bool:
    """Fill `priced`. False if its effort ran out, or `halt[0]` was set."""
    fill_bounds(problem, vehicle_type, graph, duals, bounds)
    _start(problem, vehicle_type, graph, stack)
    state = priced.state[0]
    root = stack.labels[0]
    rest = completion(graph.nodes[0], root.time, root.slots, bounds)
    state.least = root.value + rest - _bonus_left(problem, vehicle_type, graph, bounds, stack, root)
    has_minimum = problem.vehicle_types[vehicle_type].minimum > 0
    if has_minimum:
        rank_by_prize(problem, vehicle_type, bounds)
    depth, arrived = 0, True
    while depth >= 0:
        cursor = stack.cursors[depth]
        if arrived:
            state.effort -= 1
            if state.effort < 0 or halt[0]:
                return False
            cursor.next_branch = cursor.branches = 0
            label, least = stack.labels[depth], -np.inf
            if has_minimum and depth > 0:
                least = least_at_minimum(problem, bounds, stack.served, label)
            if least < state.limit and _visit(problem, vehicle_type, graph, stack, depth, priced):
                _branch(problem, vehicle_type, graph, bounds, stack, depth, state.limit)
        branch = stack.branches[depth, cursor.next_branch]
        arrived = cursor.next_branch < cursor.branches and branch.bound < state.limit
        if arrived:
            cursor.next_branch += 1
            _extend(
                problem, vehicle_type, graph, duals, bounds, stack, depth, graph.arcs[branch.arc]
            )
            depth += 1
        else:
            depth -= 1
            if depth >= 0 and stack.steps[depth] >= 0:
                toggle_bit(stack.served, stack.labels[depth + 1].picked_up)
    return True


@inlined
def _start(problem: ProblemData, vehicle_type: int, graph: Graph, stack: SearchStack) -> None:
    vehicle, label = problem.vehicle_types[vehicle_type], stack.labels[0]
    label.node = label.elapsed = label.legs = label.flown = 0
    label.time, label.slots = graph.nodes[0].earliest, vehicle.slots
    label.value = label.duals = 0.0
    stack.served[:] = 0
    for airport in range(len(stack.dominators)):
        for index in range(stack.dominators.shape[1]):
            stack.dominators[airport, index].value = np.inf
    for rider in range(vehicle.first_rider, vehicle.first_rider + vehicle.riders):
        stack.boardings[rider].elapsed = stack.boardings[rider].legs = 0
        label.value += min_time_cost(problem, vehicle_type, rider, label.time)
    label.floor = label.value + vehicle.minimum


@inlined
def _extend(
    problem: ProblemData,
    vehicle_type: int,
    graph: Graph,
    duals: Floats,
    bounds: Bounds,
    stack: SearchStack,
    depth: Whole,
    arc: Record,
) -> None:
    label, child = stack.labels[depth], stack.labels[depth + 1]
    target = graph.nodes[arc.target]
    stack.steps[depth] = arc.step
    child.node = arc.target
    child.time = max(label.time + arc.duration, target.earliest)
    child.elapsed = label.elapsed + arc.duration
    airport = graph.nodes[label.node].airport
    child.legs = label.legs + (target.airport != airport)
    child.flown = label.flown + min_flight_time(problem, vehicle_type, airport, target.airport)
    child.slots, child.value, child.duals = label.slots, label.value + arc.cost, label.duals
    child.floor = label.floor
    if arc.step >= 0:
        job = arc.step
        child.picked_up = _waiting_copy(problem, stack.served, job)
        toggle_bit(stack.served, child.picked_up)
        stack.boardings[job].elapsed, stack.boardings[job].legs = child.elapsed, child.legs
        child.slots -= problem.patients[job].counted
        net = min_time_cost(problem, vehicle_type, job, child.time) - bounds.prizes[job].full
        child.value, child.floor = child.value + net, child.floor + net
        child.duals += duals[job]


@inlined
def _visit(
    problem: ProblemData,
    vehicle_type: int,
    graph: Graph,
    stack: SearchStack,
    depth: Whole,
    priced: PricedColumns,
) -> bool:
    """Check the partial route, and keep it if it could end here. False if it cannot go on."""
    vehicle, label = problem.vehicle_types[vehicle_type], stack.labels[depth]
    node = graph.nodes[label.node]
    if label.flown > vehicle.flight_limit:
        return False
    if node.load > 0:
        return _riders_can_arrive(problem, vehicle_type, graph, stack, label)
    steps = stack.steps[:depth]
    end = nearest_end(problem, vehicle_type, node.airport)
    home = min_flight_cost(problem, vehicle_type, node.airport, end, False)
    least = max(label.value + home, label.floor) if depth > 0 else label.value + home
    if least < limit_for(stack.served, priced):
        cost = cost_route(problem, vehicle_type, steps, True, stack.schedule)
        if cost - label.duals < limit_for(stack.served, priced):
            keep(stack.served, steps, cost, cost - label.duals, priced)
    # With an outage, the rest of the route decides where the part so far goes by the base.
    if depth == 0 or label.slots == 0 or vehicle.outages:
        return True
    # With nobody on board the past is settled, so its exact cost and time replace the estimates.
    cost = cost_route(problem, vehicle_type, steps, False, stack.schedule)
    totals = stack.schedule.totals[0]
    stop = stack.schedule.stops[totals.last_stop]
    # A duty that has yet to start may still start later, and then some of the waiting goes.
    unsettled = totals.detention if vehicle.duty_span < NEVER else 0.0
    label.value = cost - unsettled - label.duals
    if totals.ways > 1:
        return bool(cost < np.inf)  # A dearer choice of fuel stops may get here sooner.
    label.time = max(label.time, stop.landing + stop.ground)
    if cost < np.inf and priced.state[0].slack < np.inf:
        dominators = stack.dominators[node.airport]
        if is_dominated(dominators, label, priced.state[0].slack):
            return False
        add_dominator(problem, vehicle_type, node.airport, steps, label, dominators)
    return bool(cost < np.inf)


@inlined
def _riders_can_arrive(
    problem: ProblemData, vehicle_type: int, graph: Graph, stack: SearchStack, label: Record
) -> bool:
    node = graph.nodes[label.node]
    for seat in range(node.load):
        patient = graph.aboard[label.node, seat]
        boarding = stack.boardings[patient]
        ride = (
            label.elapsed
            - boarding.elapsed
            + min_ride_left(problem, vehicle_type, node.airport, patient)
        )
        if ride > problem.assignments[vehicle_type, patient].ride_limit:
            return False
        if label.legs - boarding.legs >= problem.patients[patient].max_legs:
            return False
    return True


@inlined
def _branch(
    problem: ProblemData,
    vehicle_type: int,
    graph: Graph,
    bounds: Bounds,
    stack: SearchStack,
    depth: Whole,
    limit: float,
) -> None:
    """List the steps that could still lead below the limit, best first."""
    label = stack.labels[depth]
    node = graph.nodes[label.node]
    value = label.value - _bonus_left(problem, vehicle_type, graph, bounds, stack, label)
    if value + completion(node, label.time, label.slots, bounds) >= limit:
        return
    previous = stack.steps[depth - 1] if depth > 0 else NO_STEP
    for index in range(node.first_arc, node.last_arc):
        arc = graph.arcs[index]
        target = graph.nodes[arc.target]
        bound, slots = value + arc.cost, label.slots
        time = max(label.time + arc.duration, target.earliest)
        if arc.step >= 0:
            # Patients who board at one stop do so in rising order, so that no route is met twice.
            if _waiting_copy(problem, stack.served, arc.step) < 0 or (
                target.airport == node.airport and arc.step < previous
            ):
                continue
            prize = bounds.prizes[arc.step]
            bound -= prize.repeatable - prize.decay * max(0, time - prize.since)
            slots -= problem.patients[arc.step].counted
        if slots >= 0 and label.time <= arc.leave_by:
            bound += completion(target, time, slots, bounds)
            if bound < limit:
                _insert_branch(stack.branches[depth], stack.cursors[depth], index, bound)


@inlined
def _waiting_copy(problem: ProblemData, served: Bits, job: Whole) -> Whole:
    """The job, or else the first like it that the route has not served. -1 if there is none."""
    while job >= 0 and has_bit(served, job):
        job = problem.patients[job].next_alike
    return job


@inlined
def _insert_branch(branches: Records, cursor: Record, arc: Whole, bound: float) -> None:
    place = cursor.branches
    while place > 0 and branches[place - 1].bound > bound:
        branches[place].arc, branches[place].bound = (
            branches[place - 1].arc,
            branches[place - 1].bound,
        )
        place -= 1
    branches[place].arc, branches[place].bound = arc, bound
    cursor.branches += 1


@inlined
def _bonus_left(
    problem: ProblemData,
    vehicle_type: int,
    graph: Graph,
    bounds: Bounds,
    stack: SearchStack,
    label: Record,
) -> float:
    """The most that the bonuses of jobs still within reach can add up to."""
    airport = graph.nodes[label.node].airport
    total, slots = 0.0, label.slots
    for job in bounds.ranked:
        if job < 0:
            break
        details, assignment = problem.patients[job], problem.assignments[vehicle_type, job]
        arrival = label.time + min_transit(problem, vehicle_type, airport, details.origin)
        pickup = max(arrival, assignment.first_pickup)
        if pickup > assignment.last_pickup or details.counted > slots or has_bit(stack.served, job):
            continue
        # Jobs that take a slot are ranked by their whole bonus, so only the others pay for delay.
        prize = bounds.prizes[job]
        rate = 0.0 if details.counted else details.delay_rate - prize.decay
        total += max(0.0, prize.bonus - rate * (pickup - assignment.first_pickup))
        slots -= details.counted
    return total
