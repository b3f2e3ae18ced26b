"""The best few aircraft for a call, proven without solving for each aircraft in turn.

The likeliest are solved one by one. Then a single solve, in which any of the others may take the
call, gives a lower bound for all of those. If its winner belongs among the best, that aircraft is
solved too, and the others are bounded again.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from engine.explain.differences import serving_aircraft
from engine.explain.trials import insisted, trial_plan
from engine.model.plan import Plan
from engine.state.remaining.situation import Situation
from engine.work import Budget, Work, part_of


@dataclass(frozen=True)
class Leaders:
    plans: dict[str, Plan]
    """By the aircraft that takes the call. There may be more than were asked for."""
    proven: bool
    """No other aircraft belongs among as many as were asked for."""
    exhaustive: bool
    """No other aircraft can take the call at all."""


class _OutOfTime(Exception):
    pass


class LeaderSearch:
    """Of two candidates that are equally good, the earlier one ranks first."""

    def __init__(
        self, situation: Situation, request: str, candidates: Sequence[str], budget: Budget
    ) -> None:
        self._situation, self._request, self._budget = situation, request, budget
        self._candidates = candidates
        self._plans: dict[str, Plan] = {}
        self._untried = list(candidates)
        self._bound = -math.inf
        """No aircraft that is still a rival does better."""

    def best(self, count: int, likely: Sequence[str]) -> Leaders:
        """`likely` is a guess at the order, which only saves solves."""
        try:
            for aircraft in likely[:count]:
                self._try(aircraft)
            while rivals := self._rivals(count):
                self._challenge(rivals, count)
        except _OutOfTime:
            return Leaders(self._plans, proven=False, exhaustive=False)
        return Leaders(self._plans, proven=True, exhaustive=not self._untried)

    def _rivals(self, count: int) -> list[str]:
        """The untried aircraft that would be among the best, if they met the bound."""
        if len(self._plans) < count:
            return list(self._untried)
        last = best_first(self._plans, self._candidates)[count - 1]
        place = self._candidates.index
        to_beat = price(self._plans[last]), place(last)
        return [name for name in self._untried if (self._bound, place(name)) < to_beat]

    def _challenge(self, rivals: list[str], count: int) -> None:
        if len(rivals) == 1:
            self._try(rivals[0])
            return
        winner, plan = self._solved(rivals)
        if winner is None:
            self._untried = [name for name in self._untried if name not in rivals]
            return
        self._bound = price(plan)
        if winner in self._rivals(count):
            # Of equal plans, an option must show the one that a repair gives once the call is
            # pinned. So this plan will not do.
            self._try(winner)

    def _try(self, aircraft: str) -> None:
        winner, plan = self._solved([aircraft])
        self._untried.remove(aircraft)
        if winner:
            self._plans[winner] = plan

    def _solved(self, aircraft: Collection[str]) -> tuple[str | None, Plan]:
        """Which of these aircraft best takes the call, if any can, and the optimal plan."""
        if not self._budget.remaining:
            raise _OutOfTime
        work = open_only_to(aircraft, self._request, self._situation)
        budget = part_of(self._budget, self._budget.remaining)
        plan = trial_plan(self._situation, work, budget, exact=True)
        winner = serving_aircraft(plan).get(self._request)
        if plan.solve.status == "optimal":
            return winner, plan
        if winner:
            self._plans[winner] = plan
        raise _OutOfTime


def open_only_to(aircraft: Collection[str], request: str, situation: Situation) -> Work:
    """The work in which one of these aircraft takes the request, if any of them can."""
    others = situation.history.state.fleet.keys() - aircraft
    jobs = (
        replace(insisted(job), barred=job.barred | others) if job.request.id == request else job
        for job in situation.work.jobs
    )
    return replace(situation.work, jobs=tuple(jobs))


def best_first(plans: dict[str, Plan], candidates: Sequence[str]) -> list[str]:
    return sorted((name for name in candidates if name in plans), key=lambda n: price(plans[n]))


def price(plan: Plan) -> float:
    return comparable(plan.solve.objective)


def comparable(amount: float) -> float:
    """Equal sums of money differ in their last bits, which must not decide a ranking."""
    return round(amount, 4)
