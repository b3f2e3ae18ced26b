"""Alarms: the few kinds of trouble that must not wait for someone to look at the screen."""

from collections.abc import Iterator
from datetime import datetime
from hashlib import sha256
from typing import NamedTuple

from engine.assembly.airborne import overdue_at, unconfirmed_flights
from engine.model.calendar import minute
from engine.model.plan import Alarm, Alert, Plan, ToTell
from engine.state.facts import DayState
from engine.state.flown.handovers import pressing_patients
from engine.state.flown.standing import StandingPlan

_GRAVEST_FIRST = (
    "overdue",
    "closed_airport",
    "unserved",
    "handover",
    "stranded",
    "fallback",
    "untold_takeoff",
)
# A plan that is sent ahead of its proof may well lose these within seconds.
_AWAITING_PROOF = ("unserved", "untold_takeoff")


class _Trouble(NamedTuple):
    kind: str
    request: str | None = None
    aircraft: str | None = None
    leg: str | None = None


def alarms_in(plan: Plan, state: DayState, standing: Plan | None) -> tuple[Alarm, ...]:
    """An alarm of the standing plan keeps its key, and so its acknowledgement."""
    raised = standing.alarms if standing else ()
    keys = {_Trouble(a.kind, a.request, a.aircraft, a.leg): a.key for a in raised}
    found = dict([*_alerts(plan), *_pressing_unserved(plan, state), *_untold(plan, state)])
    alarms = []
    for trouble, message in found.items():
        if trouble in keys or plan.final or trouble.kind not in _AWAITING_PROOF:
            key = keys.get(trouble) or _new_key(trouble, plan, standing)
            quiet = key in state.acknowledged
            alarms.append(Alarm(**trouble._asdict(), key=key, message=message, acknowledged=quiet))
    return tuple(sorted(alarms, key=lambda alarm: _GRAVEST_FIRST.index(alarm.kind)))


def next_alarm_at(plan: Plan, state: DayState) -> datetime | None:
    routes = StandingPlan.of(plan).routes if state.reports else {}
    flights = (leg for shift in state.shifts for leg in unconfirmed_flights(state, shift, routes))
    times = [overdue_at(state, leg) for leg in flights]
    times += (_untold_alarm_at(entry, state) for entry in plan.to_tell)
    ahead = [time for time in times if time and time > minute(plan.as_of)]
    return state.day.calendar.moment(min(ahead)) if ahead else None


def _new_key(trouble: _Trouble, plan: Plan, standing: Plan | None) -> str:
    since = standing.version if standing else 0
    digest = sha256(repr((plan.date.isoformat(), since, *trouble)).encode()).hexdigest()
    return f"{trouble.kind}-{digest[:12]}"


def _alerts(plan: Plan) -> Iterator[tuple[_Trouble, str]]:
    for alert in plan.alerts:
        if alert.kind in _GRAVEST_FIRST and (alert.kind != "handover" or _needs_care(alert, plan)):
            yield _Trouble(alert.kind, alert.request, alert.aircraft, alert.leg), alert.message


def _needs_care(alert: Alert, plan: Plan) -> bool:
    """Whether nobody asked for this set-down, and the patient has yet to fly on."""
    [set_down] = (h for h in plan.handovers if (h.request, h.leg) == (alert.request, alert.leg))
    flown = (leg for route in plan.routes for leg in route.legs if leg.frozen)
    return set_down.cause != "ordered" and not any(
        alert.request in leg.patients and leg.takeoff >= set_down.ready and leg.id != alert.leg
        for leg in flown
    )


def _pressing_unserved(plan: Plan, state: DayState) -> Iterator[tuple[_Trouble, str]]:
    pressing = pressing_patients(state, plan)
    for request in (state.requests[entry.request] for entry in plan.unserved):
        if request.id in pressing and request.id not in state.carried_over:
            priority = "emergent" if request.priority == "emergent" else "urgent"
            message = f"The {priority} patient {request.id} has no flight to {request.destination}."
            yield _Trouble("unserved", request=request.id), message


def _untold(plan: Plan, state: DayState) -> Iterator[tuple[_Trouble, str]]:
    for entry in plan.to_tell:
        if (time := _untold_alarm_at(entry, state)) and time <= minute(plan.as_of):
            due = state.day.calendar.clock_time(minute(entry.due))
            message = f"The crew of {entry.aircraft} has not been told of a change at {due}."
            yield _Trouble("untold_takeoff", aircraft=entry.aircraft), message


def _untold_alarm_at(entry: ToTell, state: DayState) -> int | None:
    lead_min = state.day.rules.untold_alarm_min
    return minute(entry.due) - lead_min if entry.aircraft and lead_min is not None else None
