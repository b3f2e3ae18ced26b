"""Dominance between partial routes, which keeps the search among very long routes short.

Say two partial routes reach the same airport empty. The first dominates the second if it is there
no later, can still serve every job that the second can, and has a value lower by more than `slack`.
Whatever completes the second then completes the first, for that much less. `labels.py` says when
this reasoning holds.
"""

import numpy as np

from engine.solver.kernel.jit import Record, Records, Steps, Whole, inlined, record
from engine.solver.kernel.legs import min_transit
from engine.solver.kernel.problem import ProblemData

DOMINATOR = record(
    since=np.int64,  # It can dominate the labels of this time and later.
    value=np.float64,
)
DOMINATORS_PER_AIRPORT = 4


@inlined
def is_dominated(dominators: Records, label: Record, slack: float) -> bool:
    dominated = False
    for index in range(len(dominators)):
        dominator = dominators[index]
        dominated |= dominator.since <= label.time and dominator.value + slack < label.value
    return dominated


@inlined
def add_dominator(
    problem: ProblemData,
    vehicle_type: int,
    airport: Whole,
    steps: Steps,
    label: Record,
    dominators: Records,
) -> None:
    """Take the place of the airport's worst dominator, if this label is better."""
    worst = 0
    for index in range(len(dominators)):
        worst = index if dominators[index].value > dominators[worst].value else worst
    if label.value < dominators[worst].value:
        # Another route may still serve the jobs that this one has taken, until their windows close.
        since, serves = label.time, False
        for step in steps:
            if step >= 0:
                transit = min_transit(problem, vehicle_type, airport, problem.patients[step].origin)
                last_chance = problem.assignments[vehicle_type, step].last_pickup - transit
                since, serves = max(since, last_chance + 1), True
        if serves:  # A route that serves nobody is no column, so it cannot stand in for one.
            dominators[worst].since, dominators[worst].value = since, label.value
