"""Robust regression with random effects, by Gauss and Newton's method.

Errors follow Student's t, so that a wild value has almost no pull. So do the effects within a
block, which are drawn toward zero by as much as the data say (MacKay's empirical Bayes): one with
little evidence vanishes, and one that plainly differs is left alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from engine.model.wind_field import Floats
from simulations.calibration.legs import Ints

MAD_TO_SD = 1.4826

_DEGREES_OF_FREEDOM = 4
_MOST_STEPS = 40
_FIRST_STEPS = 3
"""Taken before any block's spread is learnt, while the values are still far from the data."""
_SETTLED = 0.004
"""The mean move of the fitted values, in units of the error, at which the fit stops."""
_DRAWS, _FINAL_DRAWS = 24, 400
_GUESS_WEIGHT = 0.5
"""How many well-measured effects a block's guessed spread counts for."""
_POWERS = (0, 0.25, 0.5, 0.75, 1)
"""The error may grow as any of these powers of the fitted value."""


class Block(NamedTuple):
    size: int
    spread: float
    """The standard deviation of its values about zero, before any data are seen."""
    learnt: bool = False
    """`spread` is only a guess, which the data correct."""
    longest_step: float = np.inf
    refitted: bool = False
    """Given the other values, these are fitted by the true Jacobian. One that rests on a few
    observations, and lies far from the typical, could otherwise run away from them."""


@dataclass(frozen=True)
class Posterior:
    values: list[Floats]
    """By block."""
    draws: list[Floats]
    """By block: columns of plausible errors in `values`, from which any margin follows."""
    scale: Floats
    """Of each observation's error."""


class Linearised(NamedTuple):
    fitted: Floats
    jacobian: sparse.csr_array
    typical: sparse.csr_array
    """The Jacobian without the random effects, which is what the residuals are weighed by.

    By the true one, the other values would drift to wherever smaller effects explain the same
    scatter: to slow aircraft in a gale, say, which the least change of wind delays.
    """


Model = Callable[[list[Floats]], Linearised]
"""From the values by block."""


def regress(
    model: Model, observed: Floats, blocks: Sequence[Block], start: Sequence[Floats], least: float
) -> Posterior:
    """`least` is the lowest that the scale of an error can be."""
    sizes = [block.size for block in blocks]
    cuts, values = np.cumsum(sizes)[:-1], np.concatenate(start)
    longest = np.repeat([block.longest_step for block in blocks], sizes)
    refitted = np.flatnonzero(np.repeat([block.refitted for block in blocks], sizes))
    priors = [_Prior(block) for block in blocks]
    random = np.random.default_rng(0)
    noise = random.standard_normal((len(observed) + len(values), _DRAWS))
    fitted, jacobian, typical = model(np.split(values, cuts))
    squares = (observed - fitted) ** 2
    size = np.maximum(fitted, 1)
    scale = np.maximum(size * MAD_TO_SD * np.median(np.sqrt(squares) / size), 5 * least)
    order = _elimination_order(jacobian)
    for step in range(_MOST_STEPS):
        precision = np.concatenate([prior.precision for prior in priors])
        weights = _weight(squares / scale**2) / scale**2
        system = _NormalEquations(typical, weights, precision, order)
        move = system.move(observed - fitted, values)
        move[refitted] = 0
        left = observed - fitted - jacobian @ move
        move[refitted] = system.true_move(jacobian, left, values, refitted)
        values = values + move / max(1, np.max(np.abs(move) / longest))
        before, (fitted, jacobian, typical) = fitted, model(np.split(values, cuts))
        draws = system.draws(noise)
        squares = (observed - fitted) ** 2 + np.mean((typical @ draws) ** 2, axis=1)
        scale = np.maximum(_scale(squares, np.maximum(fitted, 1), scale), least)
        if step >= _FIRST_STEPS:
            variances = np.split(system.variances(draws), cuts)
            for prior, own, variance in zip(priors, np.split(values, cuts), variances, strict=True):
                prior.learn(own, variance)
        if step > 3 * _FIRST_STEPS and np.mean(np.abs(fitted - before) / scale) < _SETTLED:
            break
    batches = range(_FINAL_DRAWS // _DRAWS)
    draws = np.hstack([system.draws(random.standard_normal(noise.shape)) for _ in batches])
    # Reweighting overstates what errors from Student's t can tell, by this much.
    draws *= np.sqrt((_DEGREES_OF_FREEDOM + 3) / (_DEGREES_OF_FREEDOM + 1))
    return Posterior(np.split(values, cuts), np.split(draws, cuts), scale)


class _Prior:
    def __init__(self, block: Block) -> None:
        self._block = block
        self._variance = (block.spread * (1 + block.learnt)) ** 2
        self.precision = np.full(block.size, 1 / self._variance)

    def learn(self, values: Floats, variances: Floats) -> None:
        if not self._block.learnt:
            return
        measured = np.sum(np.maximum(0, 1 - self.precision * variances)) + _GUESS_WEIGHT
        squares = np.sum(self.precision * self._variance * values**2)
        self._variance = (squares + _GUESS_WEIGHT * self._block.spread**2) / measured
        self.precision = _weight((values**2 + variances) / self._variance) / self._variance


class _NormalEquations:
    def __init__(
        self, typical: sparse.csr_array, weights: Floats, precision: Floats, order: Ints
    ) -> None:
        self._roots, self._precision = np.sqrt(weights), precision
        self._order, self._back = order, np.argsort(order)
        self._weighted = (sparse.diags_array(self._roots) @ typical).T
        self._matrix = self._weighted @ self._weighted.T + sparse.diags_array(precision)
        self._factors = _factorised(self._matrix[order][:, order], "NATURAL")

    def move(self, residuals: Floats, values: Floats) -> Floats:
        gradient = self._weighted @ (self._roots * residuals) - self._precision * values
        return self._solve(gradient)

    def true_move(
        self, jacobian: sparse.csr_array, residuals: Floats, values: Floats, free: Ints
    ) -> Floats:
        """Of the `free` values alone."""
        weighted = sparse.diags_array(self._roots) @ jacobian[:, free]
        precision = self._precision[free]
        gradient = weighted.T @ (self._roots * residuals) - precision * values[free]
        matrix = weighted.T @ weighted + sparse.diags_array(precision)
        return np.asarray(_factorised(matrix, "NATURAL").solve(gradient))

    def draws(self, noise: Floats) -> Floats:
        """Solving for noise in both the data and the priors gives draws from the posterior."""
        in_data, in_priors = np.split(noise, [len(self._roots)])
        return self._solve(self._weighted @ in_data + np.sqrt(self._precision)[:, None] * in_priors)

    def variances(self, draws: Floats) -> Floats:
        """Each value's variance given the others is exact, so only the rest is sampled."""
        diagonal = self._matrix.diagonal()
        given_others = draws - self._matrix @ draws / diagonal[:, None]
        return np.asarray(1 / diagonal + np.mean(given_others**2, axis=1))

    def _solve(self, rhs: Floats) -> Floats:
        return np.asarray(self._factors.solve(rhs[self._order])[self._back])


def _elimination_order(jacobian: sparse.csr_array) -> Ints:
    """One that keeps the factors sparse. It costs more than a step, and suits them all."""
    pattern = jacobian.copy()
    pattern.data[:] = 1
    matrix = pattern.T @ pattern + sparse.eye_array(pattern.shape[1])
    return np.argsort(_factorised(matrix, "MMD_AT_PLUS_A").perm_c)


def _factorised(matrix: sparse.csr_array, ordering: str) -> SuperLU:
    return splu(matrix.tocsc(), ordering, diag_pivot_thresh=0, options={"SymmetricMode": True})


def _weight(squares: Floats) -> Floats:
    return (_DEGREES_OF_FREEDOM + 1) / (_DEGREES_OF_FREEDOM + squares)


def _scale(squares: Floats, size: Floats, scale: Floats) -> Floats:
    """The likeliest, of those that are in proportion to a power of `size`."""
    weighted = _weight(squares / scale**2) * squares
    options = [size**power * np.sqrt(np.mean(weighted / size ** (2 * power))) for power in _POWERS]
    return np.asarray(min(options, key=lambda option: float(np.log(option + 1e-9).sum())))
