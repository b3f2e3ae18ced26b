"""The search for violated rank-1 Chvátal–Gomory cuts.

Give each row a weight below a divisor q, add the rows up, divide by q and round down. With every
row an equation, the cut is violated by `(rhs mod q − Σ share × (column's weight mod q)) / q`.
A tabu search changes one weight at a time to make that large.
"""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Floats, Ints, Steps, Whole, inlined, kernel

_TABU_MOVES = 3
_DENSITY_PENALTY = 0.002  # Of two equal cuts, the one with fewer rows keeps the programme sparser.


class Support(NamedTuple):
    """The rows of a fractional solution, with their columns: `columns[start[r]:start[r + 1]]`."""

    start: Ints
    columns: Ints
    rhs: Ints
    shares: Floats


class TabuState(NamedTuple):
    weights: Ints
    free_at: Ints
    """By row: the move from which its weight may change again."""
    residues: Ints
    """By column: its weight, modulo the divisor."""


@kernel
def improve_cuts(
    support: Support, weights: Ints, divisors: Ints, violations: Floats, moves: int, tabu: TabuState
) -> None:
    """Replace each row of `weights` with the best cut near it, and note its violation."""
    for cut in range(len(weights)):
        divisor = divisors[cut]
        tabu.weights[:] = tabu.free_at[:] = tabu.residues[:] = 0
        rhs, loss, best = 0, 0.0, -np.inf
        for row in range(len(support.rhs)):
            if weights[cut, row]:
                loss += _added_loss(support, row, weights[cut, row], divisor, tabu)
                rhs = _wrap(rhs + weights[cut, row] * support.rhs[row] % divisor, divisor)
                _shift(support, row, weights[cut, row], divisor, tabu)
                tabu.free_at[row] = moves  # Or the search would fall back to the empty cut.
        for move in range(moves):
            row, change, extra = _best_move(support, rhs, divisor, move, tabu)
            if row < 0:
                break
            _shift(support, row, change, divisor, tabu)
            tabu.free_at[row] = move + 1 + _TABU_MOVES + move % 3
            rhs, loss = (rhs + change * support.rhs[row]) % divisor, loss + extra
            if rhs - loss > best + 1e-9:
                best = rhs - loss
                for row in range(len(support.rhs)):
                    weights[cut, row] = tabu.weights[row]
        violations[cut] = best / divisor


@kernel
def cut_totals(
    steps: Steps,
    type_row: Ints,
    weights: Steps,
    divisors: Steps,
    by_cut: Floats,
    sums: Steps,
    totals: Floats,
) -> None:
    """Add up each column's coefficients times `by_cut`. `weights` is by row, then by cut."""
    for column in range(len(steps)):
        for cut in range(len(sums)):
            sums[cut] = weights[type_row[column], cut]
        for job in steps[column]:
            if job >= 0:
                for cut in range(len(sums)):
                    sums[cut] += weights[job, cut]
        total = 0.0
        for cut in range(len(sums)):
            total += by_cut[cut] * np.floor(np.float32(sums[cut]) / np.float32(divisors[cut]))
        totals[column] = total


@inlined
def _best_move(
    support: Support, rhs: Whole, divisor: Whole, move: Whole, tabu: TabuState
) -> tuple[Whole, Whole, float]:
    best, best_row, best_change, best_extra = -np.inf, -1, 0, 0.0
    for row in range(len(support.rhs)):
        if tabu.free_at[row] > move or not _touches_cut(support, row, tabu):
            continue
        for change in range(1, divisor):
            extra = _added_loss(support, row, change, divisor, tabu)
            # The right side is played down, so that a cut may grow past a first violation.
            score = 0.3 * ((rhs + change * support.rhs[row]) % divisor) - extra
            if score > best:
                best, best_row, best_change, best_extra = score, row, change, extra
    return best_row, best_change, best_extra


@inlined
def _touches_cut(support: Support, row: Whole, tabu: TabuState) -> bool:
    touches = tabu.weights[row] > 0
    for entry in range(support.start[row], support.start[row + 1]):
        touches |= tabu.residues[support.columns[entry]] > 0
    return bool(touches)


@inlined
def _added_loss(
    support: Support, row: Whole, change: Whole, divisor: Whole, tabu: TabuState
) -> float:
    weight = tabu.weights[row]
    loss = _DENSITY_PENALTY * (1.0 * (_wrap(weight + change, divisor) > 0) - (weight > 0))
    for entry in range(support.start[row], support.start[row + 1]):
        column = support.columns[entry]
        wraps = tabu.residues[column] + change >= divisor
        loss += support.shares[column] * (change - wraps * divisor)
    return float(loss)


@inlined
def _shift(support: Support, row: Whole, change: Whole, divisor: Whole, tabu: TabuState) -> None:
    tabu.weights[row] = _wrap(tabu.weights[row] + change, divisor)
    for entry in range(support.start[row], support.start[row + 1]):
        column = support.columns[entry]
        tabu.residues[column] = _wrap(tabu.residues[column] + change, divisor)


@inlined
def _wrap(value: Whole, divisor: Whole) -> Whole:
    return value - divisor if value >= divisor else value
