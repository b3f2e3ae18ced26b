"""Compiles every kernel by solving a made-up problem."""

import numpy as np

from engine.solver.kernel.problem import CLOSURE, CREW, NEVER, OFFER, PATIENT, Problem
from engine.solver.kernel.windows import tighten
from engine.solver.search import search
from engine.work import Budget


def warm_up() -> None:
    problem = Problem(
        1,
        np.zeros(1, PATIENT),
        np.zeros(1, CREW),
        np.zeros((1, 1), OFFER),
        1 - np.eye(2, dtype=np.int64)[None],
        np.zeros((1, 2, 2), np.int64),
        np.zeros((1, 2), np.int64),
        np.zeros((0, 2), np.int64),
        np.zeros(0, CLOSURE),
        0,
        0,
        False,
    )
    for name in ("destination", "stretchers", "max_legs"):
        problem.patients[name] = 1
    for name in ("pickup_before", "deadline", "unserved_cost"):
        problem.patients[name] = 100
    for name in ("aircraft", "slots", "stretchers", "rate"):
        problem.crews[name] = 1
    for name in ("duty_end", "duty_span"):
        problem.crews[name] = 100
    problem.offers["allowed"], problem.offers["ride_limit"] = True, NEVER
    tighten(problem)
    search(problem, [np.zeros(0, np.int16)], Budget(1e6, lambda: 0.0))
