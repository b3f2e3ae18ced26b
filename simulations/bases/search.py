"""The best choice of at most 0, 1, … N moves, by the engine's objective over the days searched.

Every choice is flown on every day if the budget allows. Otherwise the estimate of `screening.py`
draws up a shortlist for each number of moves, which is raced on common days by successive halving.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations, pairwise, product, zip_longest
from math import ceil
from statistics import fmean

import numpy as np

from simulations.bases.history import PastDay
from simulations.bases.moves import Choice, Move, choice_of
from simulations.bases.scoring import Scores
from simulations.bases.screening import Screen

Progress = Callable[[str, int], AbstractContextManager[Callable[[], object]]]
"""From a title and a number of steps, to what is called after each step."""

_USUAL_CORE_S = 600
_LEAST_RUNS_A_DAY = 30
_SMALLEST_SHORTLIST = 4
_ESTIMATES_A_STEP = 40_000
"""Enough for every pair of 200 moves."""
_A_CENT = 0.01


@dataclass(frozen=True)
class Step:
    choice: Choice
    """The best that was found with this many moves, or fewer."""
    choices: int
    """How many there are with exactly this many."""
    flown: int
    """How many of those the engine flew."""
    exhaustive: bool
    """It flew every one on every day, and likewise for fewer moves."""


def usual_budget(days: Sequence[PastDay]) -> int:
    """The days that take about ten minutes of one core. No clock is read, so that runs repeat."""

    def seconds(past: PastDay) -> float:
        return (len(past.events) + 2) * (0.012 + len(past.requests) * len(past.shifts) / 8000)

    return max(round(_USUAL_CORE_S / fmean(map(seconds, days))), _LEAST_RUNS_A_DAY * len(days))


def search(
    scores: Scores, moves: Sequence[Move], most: int, budget: int, progress: Progress
) -> list[Step]:
    """A step for each number of moves. `budget` is about how many days the engine may fly."""
    days, space = range(len(scores.days)), _Space(scores, moves)
    counts = space.counts[: most + 1]
    with progress("Flying the present bases", len(days)) as done:
        scores.fly([()], days, done)
    steps, leader = [Step((), 1, 1, exhaustive=True)], choice_of([])
    for size, count in enumerate(counts[1:], 1):
        left, rest = budget - scores.flown, counts[size:]
        share = left / len(rest)
        exhaustive = sum(rest) * len(days) <= left or count * len(days) <= share
        if exhaustive:
            field, rounds = list(space.every_choice(size)), [len(days)]
        else:
            rounds = sorted({ceil(len(days) / 4), ceil(len(days) / 2), len(days)})
            length = max(_SMALLEST_SHORTLIST, int(share / _runs_an_entrant(rounds)))
            field = space.shortlist(size, leader, length)
        title = f"Moving {size}: {len(field):,} of {count:,} choices"
        leader, best = _race(scores, space, field, rounds, title, progress), steps[-1].choice
        if scores.total(leader, days) < scores.total(best, days) - _A_CENT * len(days):
            best = leader
        steps.append(Step(best, count, len(field), exhaustive and steps[-1].exhaustive))
    return steps


def _runs_an_entrant(rounds: Sequence[int]) -> float:
    return sum((last - first) / 2**n for n, (first, last) in enumerate(pairwise([0, *rounds])))


def _race(
    scores: Scores,
    space: "_Space",
    field: list[Choice],
    rounds: Sequence[int],
    title: str,
    progress: Progress,
) -> Choice:
    """Each round flies more days and drops half the field. The estimate stands in for the rest."""
    spans = [range(first, last) for first, last in pairwise([0, *rounds])]
    sizes = [ceil(len(field) / 2**n) for n in range(len(spans))]
    runs = sum(size * len(span) for size, span in zip(sizes, spans, strict=True))
    with progress(title, runs) as done:
        for size, span in zip(sizes, spans, strict=True):
            field = field[:size]
            scores.fly(field, span, done)
            totals = np.array([scores.total(choice, range(span.stop)) for choice in field])
            if span.stop < len(scores.days):
                totals += space.screen.estimates(field)[:, span.stop :].sum(axis=1)
            field = [field[place] for place in np.argsort(totals.round(2), kind="stable")]
    return field[0]


class _Space:
    """The choices that the moves make up."""

    def __init__(self, scores: Scores, moves: Sequence[Move]) -> None:
        self._scores, self._moves = scores, moves
        airframes = sorted({move.airframe for move in moves})
        self._by_airframe = [[m for m in moves if m.airframe == each] for each in airframes]
        self._beams: list[list[Choice]] = [[()]]

    @cached_property
    def screen(self) -> Screen:
        return Screen(self._scores.days, self._moves, self._scores.workers)

    @property
    def counts(self) -> list[int]:
        """How many choices there are of no move, one move, and so on."""
        counts = [1]
        for moves in self._by_airframe:
            counts = [a + b * len(moves) for a, b in zip([*counts, 0], [0, *counts], strict=True)]
        return counts

    def every_choice(self, size: int) -> Iterator[Choice]:
        for airframes in combinations(self._by_airframe, size):
            yield from product(*airframes)

    def shortlist(self, size: int, leader: Choice, length: int) -> list[Choice]:
        """By turns: the best by the estimate, and the best that add a move to the engine's best."""
        pairs = zip_longest(self._beam(size), self._ranked(self._one_more([leader])))
        return [choice for choice in dict.fromkeys(chain(*pairs)) if choice][:length]

    def _beam(self, size: int) -> list[Choice]:
        """The choices that add a move to the best of one move fewer, best first."""
        width = max(1, _ESTIMATES_A_STEP // len(self._moves))
        while len(self._beams) <= size:
            self._beams.append(self._ranked(self._one_more(self._beams[-1][:width])))
        return self._beams[size]

    def _one_more(self, choices: Iterable[Choice]) -> list[Choice]:
        longer = (
            choice_of([*choice, move])
            for choice in choices
            for moves in self._by_airframe
            if all(made.airframe != moves[0].airframe for made in choice)
            for move in moves
        )
        return list(dict.fromkeys(longer))

    def _ranked(self, choices: Sequence[Choice]) -> list[Choice]:
        """Like aircraft at one base give like choices. All but one of those go to the back."""
        totals = self.screen.estimates(choices).sum(axis=1).round(2)
        order = np.argsort(totals, kind="stable")
        repeated = np.diff(totals[order], prepend=-np.inf) == 0
        return [choices[place] for place in (*order[~repeated], *order[repeated])]
