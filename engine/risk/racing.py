"""Plans compared on common sampled days, in rounds, until the answer is clear or the effort spent.

Effort is counted in repairs and not in seconds, so that a seed gives one answer on any machine.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.plan import Plan
from engine.risk.sampled_days import Repairs, Result, fly_samples
from engine.risk.spread import Draws
from engine.state.facts import DayState

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
"""`map`, or that of a pool of workers."""

_FIRST_ROUND = 24
_MOST_SAMPLES = 768
_TASKS_A_PLAN = 12
MOST_TASKS = 3 * _TASKS_A_PLAN
"""In a round, so more workers than this are of no use."""
_SAMPLES_WORTH_A_REPAIR = 10
_CLEAR = 3
"""Standard errors. It is strict, because it is looked for after every round."""
_LIKELY = 1.28
"""Standard errors, looked for once, at the end. Noise passes it one time in ten."""


class Gain(NamedTuple):
    """By how much one plan's mean outcome is better than another's."""

    mean: float
    error: float
    """The standard error."""
    samples: int

    @classmethod
    def of(cls, outcomes: NDArray[np.float64], rival: NDArray[np.float64]) -> "Gain":
        gains = rival - outcomes
        return cls(float(gains.mean()), float(gains.std(ddof=1) / len(gains) ** 0.5), len(gains))

    @property
    def is_clear(self) -> bool:
        return self.mean > _CLEAR * self.error + 0.01

    @property
    def is_likely(self) -> bool:
        return self.mean > _LIKELY * self.error + 0.01

    def is_hopeless(self, stake: float) -> bool:
        """Even if two samples had saved `stake`: trouble that is rare may not have come up yet."""
        return self.mean + _LIKELY * self.error + 2 * stake / self.samples < 0


@dataclass(frozen=True)
class Race:
    state: DayState
    draws: Draws
    repairs: Repairs
    effort: int
    mapper: Mapper

    def winner(self, plans: Sequence[Plan]) -> int:
        """The place of the plan with the best mean. One that falls far behind flies no more."""
        running, leader = list(range(len(plans))), 0
        for outcomes in self._rounds(plans, running) if len(plans) > 1 else ():
            leader = min(running, key=lambda place: outcomes[place].mean())
            gains = {place: Gain.of(outcomes[place], outcomes[leader]) for place in running}
            running[:] = [
                p for p in running if p == leader or not gains[p].is_hopeless(self._stake)
            ]
            if len(running) == 1:
                break
        return leader

    def gain(self, plan: Plan, rival: Plan) -> Gain | None:
        """None if time ran out in the first round."""
        gain = None
        for outcomes in self._rounds((plan, rival), (0, 1)):
            gain = Gain.of(outcomes[0], outcomes[1])
            if gain.is_clear or gain.is_hopeless(self._stake):
                break
        return gain

    @property
    def _stake(self) -> float:
        day = self.state.day
        return max((day.rules.unserved_cost[r.priority] for r in day.requests), default=0)

    def _rounds(
        self, plans: Sequence[Plan], running: Sequence[int]
    ) -> Iterator[list[NDArray[np.float64]]]:
        """Each plan's outcomes so far. The caller may shorten `running` between rounds."""
        outcomes = [np.empty(0) for _ in plans]
        done, spent, size = 0, 0.0, _FIRST_ROUND
        while size >= _TASKS_A_PLAN:
            flown = self._flown([plans[place] for place in running], range(done, done + size))
            if any(len(results) < size for results in flown):
                return
            for place, results in zip(running, flown, strict=True):
                outcomes[place] = np.append(outcomes[place], [each.outcome for each in results])
                spent += sum(each.repairs for each in results) + size / _SAMPLES_WORTH_A_REPAIR
            done += size
            yield outcomes
            size = min(done, _MOST_SAMPLES - done, int((self.effort - spent) * done / spent))

    def _flown(self, plans: Sequence[Plan], samples: range) -> list[list[Result]]:
        cuts = (len(samples) * task // _TASKS_A_PLAN for task in range(_TASKS_A_PLAN + 1))
        parts = [replace(self.draws, samples=samples[a:b]) for a, b in pairwise(cuts)]
        tasks = [(plan, part) for plan in plans for part in parts]
        done = iter(self.mapper(partial(_fly, self.state, self.repairs), tasks))
        return [[result for _ in parts for result in next(done)] for _ in plans]


def _fly(state: DayState, repairs: Repairs, task: tuple[Plan, Draws]) -> list[Result]:
    return fly_samples(state, *task, repairs)
