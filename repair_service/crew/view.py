"""One aircraft's duties. Each field is chosen, so that what a plan gains later stays out."""

import datetime as dt
import re
from collections.abc import Collection, Sequence

from engine.model.day import Request
from engine.model.plan import Alert, Leg, Output, Plan, ToTell
from repair_service.places import describe_airport
from repair_service.present.now import Present, present_at
from repair_service.service import Service
from repair_service.store import days
from repair_service.store.snapshots import Snapshot

_OWN_ALERTS = (
    "overdue",
    "closed_airport",
    "weather_risk",
    "runway_unknown",
    "load",
    "duty",
    "flight_hours",
)
"""The kinds whose messages name only the aircraft and those on board it."""
_LATE_REPORTS = dt.timedelta(hours=6)
"""How long after its last landing an earlier day stays on the page."""


class CrewDuty(Output):
    """The aircraft's part of one day's plan."""

    date: dt.date
    version: int
    seq: int
    behind: bool
    """The plan could not be repaired for the latest events."""
    out_of_service: bool
    legs: tuple[Leg, ...]
    patients: tuple[Request, ...]
    change: ToTell | None
    """What the crew has yet to be told."""
    alerts: tuple[Alert, ...]


class CrewView(Output):
    aircraft: str
    now: dt.datetime | None
    """To the second. Null under the events clock, until a day is planned."""
    speed: float
    """The seconds that pass on the service's clock in each real second."""
    timezone: str | None
    duties: tuple[CrewDuty, ...]
    """In order: what is left of earlier days, today and tomorrow."""
    towns: dict[str, str]
    """By airport code."""


async def of_aircraft(service: Service, aircraft: str) -> CrewView:
    present = await _current_days(service)
    duties = _duties(present, aircraft) if present else []
    return CrewView(
        aircraft=aircraft,
        # The present is in whole minutes, and a phone sets its clock by this.
        now=present and (service.clock.now() or present.now).astimezone(present.now.tzinfo),
        speed=service.clock.speed,
        timezone=present and present.timezone,
        duties=tuple(duties),
        towns=_towns(present, duties) if present else {},
    )


async def _current_days(service: Service) -> Present | None:
    """Under the events clock, the present is that of the latest plan."""
    if service.clock.now():
        return await present_at(service)
    planned = [head for head in await service.database.reading(days.heads) if head.planned]
    if not planned:
        return None
    plan = (await service.snapshot(planned[-1].date)).require_plan().plan
    return await present_at(service, plan.as_of.isoformat())


def _duties(present: Present, aircraft: str) -> list[CrewDuty]:
    found = []
    for day in present.near:
        id = day.state.spelling("aircraft", aircraft)
        if day.standing and id in day.state.fleet:
            duty = _duty(day, day.standing.plan, id)
            if (
                duty.date >= present.today
                or present.is_at_work(day, day.state.fleet[id])
                or _may_yet_report(duty.legs, present.now)
            ):
                found.append(duty)
    return found


def _may_yet_report(legs: Sequence[Leg], now: dt.datetime) -> bool:
    reported = [leg for leg in legs if leg.reported]
    awaited = bool(reported) and not reported[-1].arrived
    return awaited or any(now < leg.landing + _LATE_REPORTS for leg in legs)


def _duty(day: Snapshot, plan: Plan, aircraft: str) -> CrewDuty:
    legs = tuple(leg for route in plan.routes if route.aircraft == aircraft for leg in route.legs)
    own = dict.fromkeys(patient for leg in legs for patient in leg.patients)
    requests = {**day.state.cancelled, **day.state.requests}
    change = next((entry for entry in plan.to_tell if entry.aircraft == aircraft), None)
    return CrewDuty(
        date=plan.date,
        version=plan.version,
        seq=plan.seq,
        behind=plan.behind,
        out_of_service=day.state.out_of_service(aircraft),
        legs=legs,
        # The outbound trip of a return may be another aircraft's.
        patients=tuple(
            requests[id].model_copy(update={"return_of": None}) for id in own if id in requests
        ),
        change=change and _without(requests.keys() - own.keys(), change),
        alerts=tuple(
            alert.model_copy(update={"remedy": None})
            for alert in plan.alerts
            if alert.aircraft == aircraft and alert.kind in _OWN_ALERTS
        ),
    )


def _without(others: Collection[str], change: ToTell) -> ToTell:
    """What the crew expected may name a patient who has since gone to another aircraft."""
    was = change.was
    if others:
        ids = "|".join(map(re.escape, sorted(others, key=len, reverse=True)))
        in_a_load = rf"(?:(?<=with )|(?<=, )|(?<= and ))(?:{ids})(?=[,;]| and |$)"
        was = re.sub(in_a_load, "another patient", was)
    return change.model_copy(update={"was": was, "message": f"Now: {change.now}. Was: {was}."})


def _towns(present: Present, duties: list[CrewDuty]) -> dict[str, str]:
    codes = {code for duty in duties for leg in duty.legs for code in (leg.from_, leg.to)}
    codes |= {code for duty in duties for alert in duty.alerts for code in alert.alternates}
    codes |= {word for duty in duties if duty.change for word in duty.change.was.split()}
    airports = (airport for day in present.near for airport in day.state.day.airports)
    places = (describe_airport(a, present.today) for a in airports if a.code in codes)
    return {place.code: place.town or place.name or "" for place in places}
