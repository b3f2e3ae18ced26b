"""Subset-row cuts: of the columns that serve two or more of three jobs, at most one is flown."""

import numpy as np

from engine.solver.columns import Columns, bit_sets
from engine.solver.kernel.jit import Bits, Floats

_LEAST_VIOLATION = 0.05
_MOST_CUTS_PER_JOB = 4


def violated_cuts(columns: Columns, shares: Floats, jobs: int, most: int) -> Bits:
    """The triples of jobs whose cuts the fractional solution breaks most, spread over the jobs."""
    split = (shares > 1e-6) & (shares < 1 - 1e-6)
    steps, shares = columns.steps[split], shares[split]
    serves = np.zeros((jobs + 1, len(shares)), np.float32)
    serves[np.maximum(steps, -1), np.arange(len(shares))[:, None]] = 1
    serves = serves[:jobs]
    together = (serves * shares) @ serves.T
    # In a violated triple, some pair shares more than a third.
    first, second = np.nonzero(np.triu(together, 1) > 1 / 3)
    one_of_pair = np.abs(serves[first] - serves[second])
    load = together[first, second][:, None] + (one_of_pair * shares) @ serves.T
    pairs = np.arange(len(first))
    load[pairs, first] = load[pairs, second] = 0
    pair, third = np.nonzero(load > 1 + _LEAST_VIOLATION)
    order = np.argsort(-load[pair, third].round(4), kind="stable")
    triples = np.sort(np.stack([first[pair], second[pair], third], axis=1)[order], axis=1)
    chosen = _spread(triples.tolist(), jobs, most)
    members = np.array(chosen, np.int64).ravel()
    return bit_sets(len(chosen), np.repeat(np.arange(len(chosen)), 3), members, jobs)


def _spread(triples: list[list[int]], jobs: int, most: int) -> list[list[int]]:
    chosen: list[list[int]] = []
    uses = [0] * jobs
    for triple in triples:
        if (
            len(chosen) < most
            and all(uses[job] < _MOST_CUTS_PER_JOB for job in triple)
            and triple not in chosen
        ):
            chosen.append(triple)
            for job in triple:
                uses[job] += 1
    return chosen
