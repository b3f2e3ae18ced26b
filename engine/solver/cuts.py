"""Cuts: inequalities that every plan obeys and the relaxation's fractional solution does not.

Each is a weighted sum of the master problem's rows, divided and rounded down. Weights of 1/2 on
three jobs give a subset-row cut; 3/4 on the jobs of a region say how many routes it needs.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Floats, Ints
from engine.solver.kernel.separation import Support, TabuState, cut_totals, improve_cuts
from engine.solver.master import MasterProblem
from engine.solver.workers import Workers

_DIVISORS = (2, 3, 4)
_MOVES = 20
_LEAST_VIOLATION = 0.05
_MOST_ALIKE = 0.8  # The cosine between two cuts of one round.
_SEEDS_PER_TASK = 64


@dataclass(frozen=True)
class Cuts:
    weights: NDArray[np.int16]
    """By cut, then by job followed by vehicle type."""
    divisors: NDArray[np.int16]
    most: Ints
    """The right-hand sides."""
    jobs: int

    def __len__(self) -> int:
        return len(self.most)

    def __getitem__(self, rows: Ints) -> "Cuts":
        return Cuts(self.weights[rows], self.divisors[rows], self.most[rows], self.jobs)

    def __add__(self, other: "Cuts") -> "Cuts":
        return Cuts(
            np.concatenate([self.weights, other.weights]),
            np.append(self.divisors, other.divisors),
            np.append(self.most, other.most),
            self.jobs,
        )

    @classmethod
    def of(cls, master: MasterProblem, weights: Ints, divisors: Ints) -> "Cuts":
        most = weights @ master.right_sides // divisors
        return cls(weights.astype(np.int16), divisors.astype(np.int16), most, master.jobs)

    @classmethod
    def none(cls, master: MasterProblem) -> "Cuts":
        return cls.of(
            master, np.zeros((0, len(master.right_sides)), np.int64), np.zeros(0, np.int64)
        )

    def coefficients(self, columns: Columns) -> NDArray[np.int16]:
        """By column and cut."""
        by_row = np.vstack([self.weights.T, np.zeros((1, len(self)), np.int16)])
        total: NDArray[np.int16] = by_row[self.jobs + columns.vehicle_type]
        for place in columns.places:
            total += by_row[place]
        total //= self.divisors
        return total

    def total(self, columns: Columns, by_cut: Floats) -> Floats:
        """For each column, the sum of its coefficients times these values."""
        totals = np.zeros(len(columns))
        by_row = np.ascontiguousarray(self.weights.T)
        cut_totals(
            columns.steps,
            self.jobs + columns.vehicle_type,
            by_row,
            self.divisors,
            by_cut,
            np.empty(len(self), np.int16),
            totals,
        )
        return totals


def violated_cuts(
    master: MasterProblem,
    columns: Columns,
    shares: Floats,
    most: int,
    workers: Workers,
    until: float,
) -> Cuts:
    """Cuts that this solution breaks: the deepest, without near copies."""
    split = (shares > 1e-6) & (shares < 1 - 1e-6)
    rows, support = _support(master, columns[split], shares[split], columns[shares >= 1 - 1e-6])
    seeds = [
        (row, weight, q)
        for q in _DIVISORS
        for weight in sorted({1, q - 1})
        for row in range(len(rows))
    ]
    row, weight, divisors = np.array(seeds, np.int64).reshape(-1, 3).T.copy()
    weights = np.zeros((len(seeds), len(rows)), np.int64)
    weights[np.arange(len(seeds)), row] = weight
    violations = np.zeros(len(seeds))

    def improve(_: int, batch: slice) -> None:
        tabu = TabuState(
            *(np.zeros(size, np.int64) for size in (len(rows), len(rows), len(support.shares)))
        )
        if not workers.halt[0]:
            improve_cuts(support, weights[batch], divisors[batch], violations[batch], _MOVES, tabu)

    workers.map(
        improve,
        [slice(first, first + _SEEDS_PER_TASK) for first in range(0, len(seeds), _SEEDS_PER_TASK)],
        until,
    )
    depth = violations / np.sqrt(np.count_nonzero(weights, axis=1))
    order = np.argsort(-depth.round(6), kind="stable")
    order = order[violations[order] > _LEAST_VIOLATION]
    order = order[_unlike(weights[order] / divisors[order, None], most)]
    full = np.zeros((len(order), len(master.right_sides)), np.int64)
    full[:, rows] = weights[order]
    return Cuts.of(master, full, divisors[order])


def _support(
    master: MasterProblem, split: Columns, shares: Floats, whole: Columns
) -> tuple[Ints, Support]:
    """The rows that fractional columns touch, with a slack column that makes each an equation."""
    matrix = master.matrix(split)
    rows = np.flatnonzero(matrix.any(axis=1))
    rhs = (master.right_sides - master.matrix(whole).sum(axis=1))[rows]
    slack = rhs - matrix[rows] @ shares
    loose = slack > 1e-6
    entries = np.hstack([matrix[rows], np.eye(len(rows), dtype=np.int16)[:, loose]])
    row, column = np.repeat(np.nonzero(entries), entries[entries > 0], axis=1)
    start = np.searchsorted(row, np.arange(len(rows) + 1))
    return rows, Support(start, np.ascontiguousarray(column), rhs, np.append(shares, slack[loose]))


def _unlike(multipliers: Floats, most: int) -> list[int]:
    directions = multipliers / np.linalg.norm(multipliers, axis=1, keepdims=True)
    open_ = np.ones(len(directions), np.bool_)
    chosen: list[int] = []
    while open_.any() and len(chosen) < most:
        chosen.append(int(open_.argmax()))
        open_ &= directions @ directions[chosen[-1]] < _MOST_ALIKE
    return chosen
