"""What would follow if each aircraft in turn took one request."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from engine.explain.differences import moves_between, serving_aircraft, times_between
from engine.explain.leaders import LeaderSearch, best_first, open_only_to, price
from engine.explain.obstacles import Obstacle, Obstacles
from engine.explain.trials import offered, situation_after, trial_plan
from engine.explain.trips import straight_trip
from engine.model.answers import Option, Options, Ranking, RuledOut
from engine.model.events import Event
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.history import clock_reading
from engine.state.remaining.delivery import can_finish
from engine.state.remaining.situation import Situation
from engine.work import Budget, Job, Work, part_of

# Someone is waiting on the telephone. After this long, the remaining options stay estimates.
_PROVING_S = 2.0
_LEADERS = 3
"""How many are proven to be the best for a call, when the whole fleet is to be ranked."""


class Comparison:
    """`before` is the day that extra costs are measured from, and `state` holds the request."""

    def __init__(
        self,
        before: DayState,
        state: DayState,
        plan: Plan,
        request: str,
        now: datetime | None,
        budget: Budget,
    ) -> None:
        self._state, self._plan, self._request, self._budget = state, plan, request, budget
        self._as_of = clock_reading(state, plan, now)
        # The plan's own objective holds the cost of its changes, which is now sunk.
        self._baseline = self._patched(before)
        self._situation = situation_after(state, plan, self._as_of)
        self._job = self._job_in(self._situation)
        self._obstacles = Obstacles(self._situation)
        self._is_a_call = request not in before.requests

    def for_a_call(self, choice: Callable[[str], Event], best: int | None) -> Options:
        """The `best` few aircraft, or all. Either way the first are found by the same solves."""
        fleet = self._nearest_first(self._state.fleet)
        obstacles = {name: self._obstacle(name, self._situation) for name in fleet}
        candidates = [name for name in fleet if _is_worth_a_search(obstacles[name])]
        # Half of a short time limit is kept for estimates, in case these solves prove nothing.
        leading = part_of(self._budget, min(_PROVING_S, self._budget.remaining / 2))
        search = LeaderSearch(self._situation, self._request, candidates, leading)
        leaders = search.best(best or _LEADERS, self._likeliest(obstacles))
        plans, proving_s = leaders.plans, _PROVING_S - leading.elapsed
        unable = [
            name for name in fleet if name not in (plans if leaders.exhaustive else candidates)
        ]
        ruled_out = {name: self._unable(name, obstacles[name]) for name in unable}
        if not (leaders.exhaustive or (best and leaders.proven)):
            plans, others = self._each_in_turn(candidates, plans, proving_s)
            ruled_out |= others
        ranked = best_first(plans, candidates)[:best]
        in_order = [ruled_out[name] for name in fleet if name in ruled_out]
        return Options(
            **dict(self._ranking({name: plans[name] for name in ranked}, in_order, choice)),
            order_proven=leaders.proven,
            unranked=tuple(name for name in fleet if name not in ranked and name not in ruled_out),
        )

    def for_each(self, fleet: Iterable[str], choice: Callable[[str], Event]) -> Ranking:
        """`choice` gives the event that chooses an aircraft."""
        candidates = self._nearest_first(fleet)
        plans, ruled_out = self._each_in_turn(candidates, {}, _PROVING_S)
        ranked = {name: plans[name] for name in best_first(plans, candidates)}
        return self._ranking(ranked, ruled_out.values(), choice)

    def _nearest_first(self, fleet: Iterable[str]) -> list[str]:
        return sorted(fleet, key=self._soonest_dropoff)

    def _likeliest(self, obstacles: dict[str, Obstacle | None]) -> list[str]:
        """The nearest, unless the patient can wait. Then nearness says little of the cost."""
        if self._state.requests[self._request].routine:
            return []
        empty = {name for name, start in self._obstacles.starts.items() if not start.riders}
        return [name for name, obstacle in obstacles.items() if name in empty and not obstacle]

    def _each_in_turn(
        self, candidates: Sequence[str], found: dict[str, Plan], proving_s: float
    ) -> tuple[dict[str, Plan], dict[str, RuledOut]]:
        """Estimate each one that has no optimum yet, and then solve the best while time lasts."""
        plans, ruled_out = dict(found), {}
        for name in (n for n in candidates if not _is_optimal(found.get(n))):
            estimate = self._estimate(name)
            if isinstance(estimate, Plan):
                plans[name] = min(found.get(name, estimate), estimate, key=price)
            elif name not in found:
                ruled_out[name] = estimate
        proving = part_of(self._budget, proving_s)
        for name in best_first(plans, candidates):
            if proving.remaining and not _is_optimal(found.get(name)):
                plans[name] = self._improved(name, plans[name], proving)
        return plans, ruled_out

    def _ranking(
        self, ranked: dict[str, Plan], ruled_out: Iterable[RuledOut], choice: Callable[[str], Event]
    ) -> Ranking:
        barred = self._state.bars | {(self._request, name) for name in self._state.fleet}
        without = self._patched(replace(self._state, bars=barred))
        return Ranking(
            version=self._plan.version,
            request=self._request,
            options=tuple(self._option(n, plan, choice(n), without) for n, plan in ranked.items()),
            ruled_out=tuple(ruled_out),
        )

    def _soonest_dropoff(self, aircraft: str) -> float:
        start = self._obstacles.starts.get(aircraft)
        if start is None or self._job is None:
            return math.inf
        return straight_trip(self._situation.work, start, self._job.request).dropoff

    def _estimate(self, aircraft: str) -> Plan | RuledOut:
        history, request = self._situation.history, self._request
        if self._job is None and request in history.rides and not history.set_down(request):
            carrier = history.rides[request][-1].aircraft
            return _ruled_out(
                aircraft, "flown", f"cannot be chosen: {request} has left on {carrier}"
            )
        if (pin := self._state.pins.get(request, aircraft)) != aircraft:
            return _ruled_out(
                aircraft, "pinned", f"may not take {request}, which is pinned to {pin}"
            )
        if not self._budget.remaining:
            clause = "was not tried: time ran out on those that are nearer"
            return _ruled_out(aircraft, "not_tried", clause)
        situation, work = self._pinned_to(aircraft)
        obstacle = self._obstacle(aircraft, situation)
        ways = _ways(work, aircraft) if _is_worth_a_search(obstacle) else ()
        plans = (trial_plan(situation, way, self._budget, exact=False) for way in ways)
        serving = [plan for plan in plans if serving_aircraft(plan).get(request) == aircraft]
        return min(serving, key=price) if serving else self._unable(aircraft, obstacle)

    def _unable(self, aircraft: str, obstacle: Obstacle | None) -> RuledOut:
        if obstacle:
            return _ruled_out(aircraft, obstacle.reason, obstacle.clause)
        clause = f"cannot fit {self._request} around the patients it has on board"
        return _ruled_out(aircraft, "occupied", clause)

    def _obstacle(self, aircraft: str, situation: Situation) -> Obstacle | None:
        job = self._job_in(situation)
        return Obstacles(situation).between(self._state.fleet[aircraft], job) if job else None

    def _improved(self, aircraft: str, estimate: Plan, budget: Budget) -> Plan:
        plan = trial_plan(*self._pinned_to(aircraft), part_of(budget, _PROVING_S), exact=True)
        better = _is_optimal(plan) or price(plan) < price(estimate)
        # A search that is cut short may not have placed the request yet.
        serves = serving_aircraft(plan).get(self._request) == aircraft
        return plan if better and serves else estimate

    def _pinned_to(self, aircraft: str) -> tuple[Situation, Work]:
        situation = self._situation
        # A pin can take from a route the pickup that was its way home. A call is on no route.
        if not self._is_a_call:
            state = replace(self._state, pins={**self._state.pins, self._request: aircraft})
            situation = situation_after(state, self._plan, self._as_of)
        return situation, open_only_to([aircraft], self._request, situation)

    def _patched(self, state: DayState) -> Plan:
        situation = situation_after(state, self._plan, self._as_of)
        return trial_plan(situation, situation.work, self._budget, exact=False)

    def _option(self, aircraft: str, plan: Plan, event: Event, without: Plan) -> Option:
        route = next(route for route in plan.routes if route.aircraft == aircraft)
        legs = [leg for leg in route.legs if self._request in leg.patients and not leg.frozen]
        moves = moves_between(self._baseline, plan)
        worth_it = plan.solve.objective < without.solve.objective
        return Option(
            aircraft=aircraft,
            pickup=legs[0].takeoff,
            dropoff=legs[-1].landing,
            times=times_between(self._baseline, plan),
            displaced=tuple(move for move in moves if move.from_ and move.request != self._request),
            extra_cost=plan.cost.total - self._baseline.cost.total,
            extra_objective=plan.solve.objective - self._baseline.solve.objective,
            proven=_is_optimal(plan),
            event=offered(event, self._state) if worth_it else None,
        )

    def _job_in(self, situation: Situation) -> Job | None:
        """None for a patient who has flown, or is on a locked route."""
        return next((job for job in situation.work.jobs if job.request.id == self._request), None)


def _is_worth_a_search(obstacle: Obstacle | None) -> bool:
    return obstacle is None or obstacle.may_yield_to_other_work


def _is_optimal(plan: Plan | None) -> bool:
    return plan is not None and plan.solve.status == "optimal"


def _ruled_out(aircraft: str, reason: str, clause: str) -> RuledOut:
    return RuledOut(aircraft=aircraft, reason=reason, message=f"{aircraft} {clause}.")


def _ways(work: Work, aircraft: str) -> Iterable[Work]:
    """Patching never displaces anyone, so a busy aircraft is also tried with its route cleared."""
    yield work
    for busy in (s for s in work.starts if s.aircraft.id == aircraft and s.standing):
        # Its planned leg needs no notice, and may be the only way home within its duty.
        if can_finish(work, cleared := replace(busy, standing=())):
            yield replace(work, starts=tuple(cleared if s is busy else s for s in work.starts))
