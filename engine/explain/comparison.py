"""What would follow if each aircraft in turn took one request."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime

from engine.explain.differences import moves_between, serving_aircraft, times_between
from engine.explain.obstacles import Obstacles
from engine.explain.trials import insisted, offered, situation_after, trial_plan
from engine.explain.trips import straight_trip
from engine.model.answers import Option, Options, RuledOut
from engine.model.events import Event
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.history import clock_reading
from engine.state.remaining.delivery import can_finish
from engine.state.remaining.situation import Situation
from engine.work import Budget, Job, Work, part_of

# Someone is waiting on the telephone. After this long, the remaining options stay estimates.
_PROVING_S = 2.0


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

    def answer(self, fleet: Iterable[str], choice: Callable[[str], Event]) -> Options:
        """`choice` gives the event that chooses an aircraft."""
        outcomes = {name: self._estimate(name) for name in sorted(fleet, key=self._soonest_dropoff)}
        plans = {name: plan for name, plan in outcomes.items() if isinstance(plan, Plan)}

        def ranked() -> list[str]:
            return sorted(plans, key=lambda name: plans[name].solve.objective)

        proving = part_of(self._budget, _PROVING_S)
        for name in ranked():
            if proving.remaining:
                plans[name] = self._improved(name, plans[name], proving)
        barred = self._state.bars | {(self._request, name) for name in self._state.fleet}
        without = self._patched(replace(self._state, bars=barred))
        return Options(
            version=self._plan.version,
            request=self._request,
            options=tuple(self._option(n, plans[n], choice(n), without) for n in ranked()),
            ruled_out=tuple(out for out in outcomes.values() if isinstance(out, RuledOut)),
        )

    def _soonest_dropoff(self, aircraft: str) -> float:
        start = self._obstacles.starts.get(aircraft)
        if start is None or self._job is None:
            return math.inf
        return straight_trip(self._situation.work, start, self._job.request).dropoff

    def _estimate(self, aircraft: str) -> Plan | RuledOut:
        def ruled_out(reason: str, clause: str) -> RuledOut:
            return RuledOut(aircraft=aircraft, reason=reason, message=f"{aircraft} {clause}.")

        history, request = self._situation.history, self._request
        if self._job is None and request in history.rides and not history.set_down(request):
            carrier = history.rides[request][-1].aircraft
            return ruled_out("flown", f"cannot be chosen: {request} has left on {carrier}")
        if (pin := self._state.pins.get(request, aircraft)) != aircraft:
            return ruled_out("pinned", f"may not take {request}, which is pinned to {pin}")
        if not self._budget.remaining:
            return ruled_out("not_tried", "was not tried: time ran out on those that are nearer")
        situation, work = self._pinned_to(aircraft)
        job = self._job_in(situation)
        obstacle = job and Obstacles(situation).between(self._state.fleet[aircraft], job)
        if not obstacle or obstacle.may_yield_to_other_work:
            plans = (
                trial_plan(situation, w, self._budget, exact=False) for w in _ways(work, aircraft)
            )
            if serving := [p for p in plans if serving_aircraft(p).get(request) == aircraft]:
                return min(serving, key=lambda plan: plan.solve.objective)
        if obstacle:
            return ruled_out(obstacle.reason, obstacle.clause)
        return ruled_out("occupied", f"cannot fit {request} around the patients it has on board")

    def _improved(self, aircraft: str, estimate: Plan, budget: Budget) -> Plan:
        plan = trial_plan(*self._pinned_to(aircraft), part_of(budget, _PROVING_S), exact=True)
        better = plan.solve.status == "optimal" or plan.solve.objective < estimate.solve.objective
        # A search that is cut short may not have placed the request yet.
        serves = serving_aircraft(plan).get(self._request) == aircraft
        return plan if better and serves else estimate

    def _pinned_to(self, aircraft: str) -> tuple[Situation, Work]:
        state = replace(self._state, pins={**self._state.pins, self._request: aircraft})
        situation = situation_after(state, self._plan, self._as_of)
        jobs = (insisted(j) if j.request.id == self._request else j for j in situation.work.jobs)
        return situation, replace(situation.work, jobs=tuple(jobs))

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
            proven=plan.solve.status == "optimal",
            event=offered(event, self._state) if worth_it else None,
        )

    def _job_in(self, situation: Situation) -> Job | None:
        """None for a patient who has flown, or is on a locked route."""
        return next((job for job in situation.work.jobs if job.request.id == self._request), None)


def _ways(work: Work, aircraft: str) -> Iterable[Work]:
    """Patching never displaces anyone, so a busy aircraft is also tried with its route cleared."""
    yield work
    for busy in (s for s in work.starts if s.aircraft.id == aircraft and s.standing):
        # Its planned leg needs no notice, and may be the only way home within its duty.
        if can_finish(work, cleared := replace(busy, standing=())):
            yield replace(work, starts=tuple(cleared if s is busy else s for s in work.starts))
