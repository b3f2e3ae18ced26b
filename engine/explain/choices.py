"""A planner's questions: who should take this call, and why not that aircraft?"""

from datetime import datetime

from engine.explain.comparison import Comparison
from engine.explain.differences import serving_aircraft
from engine.explain.reasons import ON_REQUEST, reasons_for
from engine.model import events as e
from engine.model.airports import KnownRunways
from engine.model.answers import Options, WhyNot
from engine.model.errors import InputError, did_you_mean
from engine.model.parsing import parse_event
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.log.admission import admit
from engine.state.log.fold import apply
from engine.work import Budget


def options(
    state: DayState,
    plan: Plan,
    request: object,
    now: datetime | None,
    budget: Budget,
    at: object = None,
    runways: KnownRunways | None = None,
    best: int | None = None,
) -> Options:
    """Each aircraft's answer to a call, or those of the `best` few, which come much sooner.

    `request` is a document, emergent unless it says not.
    """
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
    logged = admit(state, added, plan, now, runways=runways)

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
    comparison = Comparison(state, called, plan, added.request.id, now, budget)
    return comparison.for_a_call(choice, best)


def why_not(
    state: DayState,
    plan: Plan,
    request: str,
    now: datetime | None,
    budget: Budget,
    aircraft: str | None = None,
) -> WhyNot:
    """For one aircraft or for each: the rule that keeps it from the request, or what it costs."""
    request = state.spelling("request", request)
    aircraft = aircraft and state.spelling("aircraft", aircraft)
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

    comparison = Comparison(state, state, plan, request, now, budget)
    answer = comparison.for_each([aircraft] if aircraft else state.fleet, pin)
    entry = next((entry for entry in plan.unserved if entry.request == request), None)
    if entry and not entry.remedy and plan.seq == state.seq:
        (entry,) = reasons_for((entry,), plan, state, budget, ON_REQUEST)
    return WhyNot(
        **dict(answer),
        serving=serving_aircraft(plan).get(request),
        unserved=entry,
    )
