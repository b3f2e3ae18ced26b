"""What would follow if each aircraft in turn took one request."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime

from engine.explain.differences import moves_between, serving_aircraft
from engine.explain.obstacles import Obstacles
from engine.explain.reasons import ON_REQUEST, reasons_for
from engine.explain.trials import insisted, offered, part_of, situation_after, trial_plan
from engine.model import events as e
from engine.model.answers import Option, Options, RuledOut, WhyNot
from engine.model.errors import InputError, did_you_mean
from engine.model.parsing import parse_event
from engine.model.plan import Plan
from engine.state.admission import admit
from engine.state.facts import DayState
from engine.state.fold import apply
from engine.state.history import clock_reading
from engine.state.remaining import Situation
from engine.work import Budget, Job, Work

# Someone is waiting on the telephone. After this long, the remaining options stay estimates.
_PROVING_S = 2.0


def options(
    state: DayState,
    plan: Plan,
    request: object,
    now: datetime | None,
    budget: Budget,
    at: object = None,
) -> Options:
    """Each aircraft's answer to a call. `request` is a document, emergent unless it says not."""
    if isinstance(request, dict):
        request = {"priority": "emergent"} | request
    call = {
        "id": f"options-{state.seq}-{plan.version}",
        "type": "request_added",
        "at": at,
        "request": request,
    }
    added = parse_event(call, state.day)
    assert isinstance(added, e.RequestAdded)
    logged = admit(state, added, plan, now)

    def choice(aircraft: str) -> e.Event:
        return e.OptionChosen(
            id="option",
            type="option_chosen",
            at=added.at,
            request=added.request,
            aircraft=aircraft,
            version=plan.version,
        )

    called = apply(state, logged)
    question = _Question(state, called, plan, added.request.id, now, budget)
    return question.answer(called.fleet, choice)


def why_not(
    state: DayState,
    plan: Plan,
    request: str,
    now: datetime | None,
    budget: Budget,
    aircraft: str | None = None,
) -> WhyNot:
    """For one aircraft or for each: the rule that keeps it from the request, or what it costs."""
    for field, name, known in (
        ("request", request, state.requests),
        ("aircraft", aircraft, state.fleet),
    ):
        if name is not None and name not in known:
            raise InputError.at(
                field, f'no {field} "{name[:128]}".{did_you_mean(name[:128], known)}'
            )

    def pin(aircraft: str) -> e.Event:
        return e.RequestPinned(id="pin", type="request_pinned", request=request, aircraft=aircraft)

    question = _Question(state, state, plan, request, now, budget)
    answer = question.answer([aircraft] if aircraft else state.fleet, pin)
    unserved = tuple(entry for entry in plan.unserved if entry.request == request)
    if plan.seq == state.seq:
        unserved = reasons_for(unserved, plan, state, budget, ON_REQUEST)
    return WhyNot(
        **dict(answer),
        serving=serving_aircraft(plan).get(request),
        unserved=unserved[0] if unserved else None,
    )


class _Question:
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
        unchanged = situation_after(before, plan, self._as_of)
        self._baseline = trial_plan(unchanged, unchanged.work, budget, exact=False)
        self._situation = situation_after(state, plan, self._as_of)

    def answer(self, fleet: Iterable[str], choice: Callable[[str], e.Event]) -> Options:
        plans: dict[str, Plan] = {}
        ruled_out = []
        for aircraft in fleet:
            outcome = self._estimate(aircraft)
            if isinstance(outcome, Plan):
                plans[aircraft] = outcome
            else:
                ruled_out.append(outcome)

        def ranked() -> list[str]:
            return sorted(plans, key=lambda aircraft: plans[aircraft].solve.objective)

        proving = part_of(self._budget, _PROVING_S)
        for aircraft in ranked():
            if proving.remaining:
                plans[aircraft] = self._improved(aircraft, plans[aircraft], proving.remaining)
        ceiling = self._objective_without_request() if plans else 0
        return Options(
            version=self._plan.version,
            request=self._request,
            options=tuple(
                self._option(name, plans[name], choice(name), ceiling) for name in ranked()
            ),
            ruled_out=tuple(ruled_out),
        )

    def _estimate(self, aircraft: str) -> Plan | RuledOut:
        def ruled_out(reason: str, clause: str) -> RuledOut:
            return RuledOut(aircraft=aircraft, reason=reason, message=f"{aircraft} {clause}.")

        history, request = self._situation.history, self._request
        if request in history.rides and not history.set_down(request):
            carrier = history.rides[request][-1].aircraft
            if self._job(self._situation) is None:
                return ruled_out("flown", f"cannot be chosen: {request} has left on {carrier}")
        if self._state.pins.get(request, aircraft) != aircraft:
            pin = self._state.pins[request]
            return ruled_out("pinned", f"may not take {request}, which is pinned to {pin}")
        situation, work = self._pinned_to(aircraft)
        plans = [trial_plan(situation, work, self._budget, exact=False)]
        if any(start.aircraft.id == aircraft and start.standing for start in work.starts):
            # Patching never displaces anyone, so try it on the emptied aircraft too.
            starts = (
                replace(s, standing=()) if s.aircraft.id == aircraft else s for s in work.starts
            )
            emptied = replace(work, starts=tuple(starts))
            plans.append(trial_plan(situation, emptied, self._budget, exact=False))
        if serving := [plan for plan in plans if serving_aircraft(plan).get(request) == aircraft]:
            return min(serving, key=lambda plan: plan.solve.objective)
        job = self._job(situation)
        if job and (obstacle := Obstacles(situation).between(self._state.fleet[aircraft], job)):
            return ruled_out(obstacle.reason, obstacle.clause)
        return ruled_out("occupied", f"cannot fit {request} around the patients it has on board")

    def _improved(self, aircraft: str, estimate: Plan, seconds: float) -> Plan:
        plan = trial_plan(*self._pinned_to(aircraft), part_of(self._budget, seconds), exact=True)
        proven = plan.solve.status == "optimal"
        return plan if proven or plan.solve.objective < estimate.solve.objective else estimate

    def _pinned_to(self, aircraft: str) -> tuple[Situation, Work]:
        state = replace(self._state, pins={**self._state.pins, self._request: aircraft})
        situation = situation_after(state, self._plan, self._as_of)
        jobs = (insisted(j) if j.request.id == self._request else j for j in situation.work.jobs)
        return situation, replace(situation.work, jobs=tuple(jobs))

    def _objective_without_request(self) -> float:
        bars = {(self._request, aircraft) for aircraft in self._state.fleet}
        state = replace(self._state, bars=self._state.bars | bars)
        situation = situation_after(state, self._plan, self._as_of)
        return trial_plan(situation, situation.work, self._budget, exact=False).solve.objective

    def _option(self, aircraft: str, plan: Plan, event: e.Event, ceiling: float) -> Option:
        route = next(route for route in plan.routes if route.aircraft == aircraft)
        legs = [leg for leg in route.legs if self._request in leg.patients and not leg.frozen]
        moves = moves_between(self._baseline, plan)
        return Option(
            aircraft=aircraft,
            pickup=legs[0].takeoff,
            dropoff=legs[-1].landing,
            displaced=tuple(move for move in moves if move.from_ and move.request != self._request),
            extra_cost=plan.cost.total - self._baseline.cost.total,
            extra_objective=plan.solve.objective - self._baseline.solve.objective,
            proven=plan.solve.status == "optimal",
            event=offered(event, self._state) if plan.solve.objective < ceiling else None,
        )

    def _job(self, situation: Situation) -> Job | None:
        return next((job for job in situation.work.jobs if job.request.id == self._request), None)
