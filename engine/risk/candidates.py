"""The few sets of hedges that are worth trying on sampled days.

Each is solved exactly, and screened by flying its plan as it stands. That is quick, and overstates
the harm, since a repair would undo some. So what does not pay here would not pay with repairs.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import inf
from typing import NamedTuple

from engine.model.calendar import minute
from engine.model.plan import Hedge, Plan
from engine.model.weather import Risk
from engine.risk.chances import Forecast
from engine.risk.harm import late_crew_cost, late_patient_cost
from engine.risk.sampled_days import LOSS_CHANCE, Loss, Repairs, fly_sample
from engine.risk.spread import PUNCTUAL, Draws
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.flown.standing import StandingPlan
from engine.state.remaining.hedges import is_kept

# In order of preference, where several give the same routes. A buffer that costs nothing tonight
# still keeps the day's repairs from planning to the minute.
_DEADLINE_BUFFERS_MIN = (30, 15, 0, 60)
_DUTY_BUFFERS_MIN = (45, 20, 0, 75)
_WINDOW_LEADS_MIN = (30, 0)
"""A window may open before its risk, for the legs that run late."""
_MOST_RISKS = 12
_SHARES_LEFT_BY_REPAIR = (1, 0.25)
"""Of the harm. The best candidate for each goes on the shortlist."""
_NEGLIGIBLE_HARM = 0.01
"""In late patients a day."""


class Candidate(NamedTuple):
    hedges: tuple[Hedge, ...]
    plan: Plan
    harm: float
    """The mean price of lateness, with no repair."""

    def score(self, share_of_harm: float = 1) -> float:
        if self.hedges and self.plan.fallback:
            return inf
        return self.plan.solve.objective + share_of_harm * self.harm


@dataclass(frozen=True)
class Screening:
    state: DayState
    standing: Plan | None
    now: dt.datetime | None
    draws: Draws
    repairs: Repairs
    _solved: dict[tuple[Hedge, ...], Candidate] = field(default_factory=dict, init=False)

    def shortlist(self) -> list[Candidate]:
        """The plain plan, and then those that may beat it."""
        plain = self.solved(())
        pool = [plain]
        if plain.harm > _NEGLIGIBLE_HARM * late_patient_cost(self.state.day):
            buffered = self._buffered()
            bases = (plain, min(buffered, key=Candidate.score, default=plain))
            pool = [*map(self._with_windows, bases), *buffered]
            pool = [each for each in pool if each.hedges and each.score() <= plain.score()] or [
                plain
            ]
        best = [min(pool, key=lambda each: each.score(share)) for share in _SHARES_LEFT_BY_REPAIR]
        found = (plain, *best, *self._with_a_reserve(best[0]))
        return list({each.hedges: each for each in found}.values())

    def solved(self, hedges: tuple[Hedge, ...]) -> Candidate:
        if hedges not in self._solved:
            day = self.state.day
            plan = self.repairs(self.state, self.standing, hedges, self.now)
            forecast = Forecast(self.state, plan, self.draws, self.now)
            late = sum(1 - slack.chance for slack in forecast.requests.values())
            crews = sum(1 - slack.chance for slack in forecast.aircraft.values())
            # A patient who cannot be on time is left out, and so may the last of a late crew's be.
            harm = late * day.rules.unserved_cost.non_urgent
            harm += crews * (late_crew_cost(day) + late_patient_cost(day))
            self._solved[hedges] = Candidate(hedges, plan, harm)
        return self._solved[hedges]

    def _buffered(self) -> list[Candidate]:
        """One for each set of routes that some buffers lead to."""
        preferred = list(product(_DEADLINE_BUFFERS_MIN, _DUTY_BUFFERS_MIN))
        plans: dict[tuple[int, int], Plan] = {}
        for deadline, duty in sorted(preferred, key=sum):
            hedges = _buffers(deadline, duty)
            # The best plan under shorter buffers is the best under these too, if it keeps them.
            looser = (plan for (a, b), plan in plans.items() if a <= deadline and b <= duty)
            if plan := next((plan for plan in looser if self._keeps(plan, hedges)), None):
                plans[deadline, duty] = plan
            elif self.repairs.budget.remaining:
                plans[deadline, duty] = self.solved(hedges).plan
        distinct = {plans[each].routes: each for each in reversed(preferred) if each in plans}
        return [self.solved(_buffers(*each)) for each in preferred if each in distinct.values()]

    def _with_windows(self, best: Candidate) -> Candidate:
        """Avoid the risks that the plan flies into, likeliest first, where that pays."""
        untried = sorted(self.state.day.risks, key=lambda risk: -risk.probability)
        for _ in range(_MOST_RISKS):
            risk = next((r for r in untried if not self._keeps(best.plan, _windows(r)[:1])), None)
            if risk is None or not self.repairs.budget.remaining:
                break
            untried.remove(risk)
            tries = (self.solved((*best.hedges, window)) for window in reversed(_windows(risk)))
            best = min(best, *tries, key=Candidate.score)
        return best

    def _with_a_reserve(self, base: Candidate) -> Iterator[Candidate]:
        """Keep free the aircraft that could save the most if another were lost."""
        stakes = self._saved_by_each(base.plan)
        for name in sorted(stakes, key=lambda name: -stakes[name])[:1]:
            reserve = Hedge(kind="reserve", against="aircraft_loss", aircraft=(name,))
            held = self.solved((*base.hedges, reserve))
            price = held.score(0) - base.score(0)
            if held.plan.routes != base.plan.routes and price < LOSS_CHANCE * stakes[name]:
                yield held

    def _saved_by_each(self, plan: Plan) -> Mapping[str, float]:
        """Those whom a loss in the day would leave out, and the same loss at night would not."""
        state, costs = self.state, self.state.day.rules.unserved_cost
        saved = defaultdict[str, float](float)

        def after(loss: Loss) -> Mapping[str, tuple[str, int]]:
            flight = fly_sample(state, plan, Draws(PUNCTUAL, ""), [loss], self.repairs)
            return StandingPlan.of(flight.plans[-1]).dropoffs

        before = StandingPlan.of(plan)
        for name, legs in before.routes.items():
            loaded = [leg.takeoff for leg in legs if leg.patients and not leg.frozen]
            if not (loaded and self.repairs.budget.remaining):
                continue
            if left := sorted(before.dropoffs.keys() - after(Loss(name, loaded[0])).keys()):
                forewarned = after(Loss(name, minute(plan.as_of)))
                for id in (id for id in left if id in forewarned):
                    saved[forewarned[id][0]] += costs[state.requests[id].priority]
        return saved

    def _keeps(self, plan: Plan, hedges: Sequence[Hedge]) -> bool:
        as_of = clock_reading(self.state, self.standing, self.now)
        history, routes = History(self.state, self.standing, as_of), StandingPlan.of(plan).routes
        return all(is_kept(h, history, name, legs) for h in hedges for name, legs in routes.items())


def _buffers(deadline_min: int, duty_min: int) -> tuple[Hedge, ...]:
    sizes = {"deadline_buffer": deadline_min, "duty_buffer": duty_min}
    return tuple(Hedge(kind=k, against="late_legs", minutes=m) for k, m in sizes.items() if m)


def _windows(risk: Risk) -> list[Hedge]:
    """The widest first."""
    return [
        Hedge(
            kind="avoid_window",
            against="closure",
            airport=risk.airport,
            from_=risk.from_ - dt.timedelta(minutes=lead_min),
            until=risk.until,
            aircraft=risk.aircraft,
        )
        for lead_min in _WINDOW_LEADS_MIN
    ]
