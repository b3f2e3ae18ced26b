"""A second bound, for a vehicle whose route costs at least a minimum however little it flies."""

from engine.solver.kernel.bits import has_bit
from engine.solver.kernel.bounds import Bounds
from engine.solver.kernel.jit import Bits, Record, Whole, inlined
from engine.solver.kernel.problem import ProblemData


@inlined
def rank_by_prize(problem: ProblemData, vehicle_type: int, bounds: Bounds) -> None:
    count = 0
    for job in range(problem.jobs):
        prize = _net_prize(bounds, job)
        if prize > 0 and problem.assignments[vehicle_type, job].allowed:
            place = count
            while place > 0 and _net_prize(bounds, bounds.by_prize[place - 1]) < prize:
                bounds.by_prize[place] = bounds.by_prize[place - 1]
                place -= 1
            bounds.by_prize[place] = job
            count += 1
    bounds.by_prize[count] = -1


@inlined
def least_at_minimum(problem: ProblemData, bounds: Bounds, served: Bits, label: Record) -> float:
    """The label's value if it went on to win the best prizes left, and to fly for nothing."""
    least, slots = label.floor, label.slots
    for job in bounds.by_prize:
        if job < 0:
            break
        counted = problem.patients[job].counted
        if counted <= slots and not has_bit(served, job):
            least, slots = least - _net_prize(bounds, job), slots - counted
    return float(least)


@inlined
def _net_prize(bounds: Bounds, job: Whole) -> float:
    return float(bounds.prizes[job].repeatable + bounds.prizes[job].bonus)
