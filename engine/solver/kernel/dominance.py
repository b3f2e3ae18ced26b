"""Dominance between partial routes, which keeps the search among very long routes short.

Two paths reach the same airport empty. If the first is there no later, is free to serve whatever
the second still can, and is better by `slack`, then every route through the second is that much
worse than some route through the first.
"""

import numpy as np

from engine.solver.kernel.jit import Record, Records, Steps, Whole, inlined, record
from engine.solver.kernel.problem import NEVER, Problem

LABEL = record(free_at=np.int64, value=np.float64)
LABELS_PER_AIRPORT = 4


@inlined
def allows_dominance(problem: Problem, crew: int) -> bool:
    """Being early must cost nothing, and the past must limit neither duty nor slots."""
    spec = problem.crews[crew]
    return bool(spec.detention_rate == 0 and spec.duty_span == NEVER and spec.slots >= problem.jobs)


@inlined
def is_dominated(labels: Records, frame: Record, slack: float) -> bool:
    dominated = False
    for index in range(len(labels)):
        label = labels[index]
        dominated |= label.free_at <= frame.time and label.value + slack < frame.value
    return dominated


@inlined
def leave_label(
    problem: Problem, crew: int, airport: Whole, steps: Steps, frame: Record, labels: Records
) -> None:
    """Take the place of the worst label, if this one is better."""
    worst = 0
    for index in range(len(labels)):
        worst = index if labels[index].value > labels[worst].value else worst
    if frame.value < labels[worst].value:
        gap = problem.gap[problem.crews[crew].chart, airport]
        # Until this path's jobs are out of reach, another path may still win them.
        free_at, serves = frame.time, False
        for step in steps:
            if step >= 0:
                last_chance = (
                    problem.offers[crew, step].last_pickup - gap[problem.patients[step].origin]
                )
                free_at, serves = max(free_at, last_chance + 1), True
        if serves:  # A route that serves nobody is no column, so it cannot stand in for one.
            labels[worst].free_at, labels[worst].value = free_at, frame.value
