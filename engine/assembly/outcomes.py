"""What a plan comes to for its patients and crews, and how much of that is known."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from statistics import fmean
from typing import NamedTuple, get_args

from engine.legs.limits import duty_min
from engine.model.answers import (
    DutyOutcome,
    Movements,
    Outcomes,
    PatientOutcome,
    PriorityOutcome,
    Source,
    UnservedPatient,
)
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day, Priority, Request
from engine.model.plan import Leg, Plan

_LANDING_IN_DOUBT = ("overdue", "closed_airport")


class SourcedLeg(NamedTuple):
    aircraft: str
    leg: Leg
    takeoff: Source
    landing: Source


def sourced_legs(plan: Plan, now: datetime | None = None) -> Iterator[SourcedLeg]:
    """Each leg, with what its two times rest on. `now` is `None` when events drive the clock."""
    now = max(now or plan.as_of, plan.as_of)
    in_doubt = {alert.leg for alert in plan.alerts if alert.kind in _LANDING_IN_DOUBT}
    for route in plan.routes:
        # An aircraft that nobody has seen land is not assumed to have flown on.
        is_awaited = False
        for leg in route.legs:
            is_awaited &= not leg.reported
            has_left = not is_awaited and (leg.frozen or leg.takeoff < now)
            takeoff: Source = "reported" if leg.departed else "assumed" if has_left else "planned"
            landing = _landing(leg, leg.id in in_doubt, has_left and leg.landing <= now)
            is_awaited |= landing == "awaited"
            yield SourcedLeg(route.aircraft, leg, takeoff, landing)


def _landing(leg: Leg, is_in_doubt: bool, is_past: bool) -> Source:
    if leg.arrived:
        return "reported"
    if is_in_doubt:
        return "awaited"
    return "assumed" if is_past else "estimated" if leg.estimated else "planned"


def outcomes(day: Day, plan: Plan, now: datetime | None = None) -> Outcomes:
    """`day` is as it stood at the plan's `seq`."""
    flights = [each for each in sourced_legs(plan, now) if each.leg.kind == "flight"]
    flights.sort(key=lambda each: each.leg.takeoff)
    unserved = tuple(unserved_patients(day, plan))
    left_out = {entry.request for entry in unserved}
    patients = tuple(
        _patient(day, request, ride)
        for request in day.requests
        if request.id not in left_out
        if (ride := [each for each in flights if request.id in each.leg.patients])
    )
    return Outcomes(
        currency=day.currency,
        movements=_movements(flights),
        priorities=tuple(_by_priority(patients, unserved)),
        patients=patients,
        unserved=unserved,
        duties=tuple(
            _duty(day, aircraft, route)
            for aircraft in day.aircraft
            if (route := [each for each in flights if each.aircraft == aircraft.id])
        ),
    )


def _patient(day: Day, request: Request, ride: Sequence[SourcedLeg]) -> PatientOutcome:
    first, last = ride[0], ride[-1]
    ready, deadline = request.pickup_after, request.dropoff_before
    # Midnight is what a booking with no ready time is given, and nobody waited from then.
    if ready and request.routine and minute(ready) == day.calendar.midnight:
        ready = None
    return PatientOutcome(
        request=request.id,
        priority=request.priority,
        aircraft=tuple(dict.fromkeys(each.aircraft for each in ride)),
        ready=ready,
        pickup=first.leg.takeoff,
        pickup_source=first.takeoff,
        dropoff=last.leg.landing,
        dropoff_source=last.landing,
        response_min=max(0, minute(first.leg.takeoff) - minute(ready)) if ready else None,
        late_min=max(0, minute(last.leg.landing) - minute(deadline)) if deadline else None,
    )


def unserved_patients(day: Day, plan: Plan) -> Iterator[UnservedPatient]:
    requests = {request.id: request for request in day.requests}
    set_down_at = {h.request: h.airport for h in sorted(plan.handovers, key=lambda h: h.ready)}
    for entry in plan.unserved:
        request = requests[entry.request]
        yield UnservedPatient(
            request=request.id,
            priority=request.priority,
            airport=set_down_at.get(request.id, request.origin),
            destination=request.destination,
            reason=entry.reason,
            message=entry.message,
        )


def _by_priority(
    patients: Sequence[PatientOutcome], unserved: Sequence[UnservedPatient]
) -> Iterator[PriorityOutcome]:
    for priority in reversed(get_args(Priority)):
        served = [each for each in patients if each.priority == priority]
        left_out = sum(each.priority == priority for each in unserved)
        responses = [each.response_min for each in served if each.response_min is not None]
        late = [each.late_min for each in served if each.late_min]
        if served or left_out:
            yield PriorityOutcome(
                priority=priority,
                served=len(served),
                unserved=left_out,
                mean_response_min=fmean(responses) if responses else None,
                longest_response_min=max(responses, default=None),
                late=len(late),
                late_min=sum(late),
            )


def _duty(day: Day, aircraft: Aircraft, route: Sequence[SourcedLeg]) -> DutyOutcome:
    start = min(route[0].leg.takeoff, aircraft.latest_start or aircraft.start, key=minute)
    end = route[-1].leg.landing
    return DutyOutcome(
        aircraft=aircraft.id,
        start=start,
        end=end,
        end_source=route[-1].landing,
        hours=(minute(end) - minute(start)) / 60,
        limit_hours=duty_min(day, aircraft) / 60,
    )


def _movements(flights: Sequence[SourcedLeg]) -> Movements:
    counts = Counter(source for each in flights for source in (each.takeoff, each.landing))
    return Movements(
        reported=counts["reported"],
        assumed=counts["assumed"],
        awaited=counts["awaited"],
        to_come=counts["planned"] + counts["estimated"],
    )
