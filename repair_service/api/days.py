"""Days: seeding one, and reading it as seeded or as it now stands."""

import asyncio
import datetime as dt
from collections.abc import Iterator

from fastapi import APIRouter
from sqlalchemy import Connection

import engine
from engine import Day, DayState, InputError, Plan
from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.events import Period
from engine.model.fields import Moment
from engine.model.plan import Output
from engine.state.flown.shifts import available_from, duty_end, parked_for
from engine.state.flown.standing import StandingPlan
from repair_service.api.access import Planner, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, JsonText, body_of
from repair_service.area import Area
from repair_service.live.messages import Warnings
from repair_service.places import AirportInfo, Offset, describe_airport, zone_offsets
from repair_service.store import days
from repair_service.store.snapshots import Snapshot

router = APIRouter(prefix="/api/days", tags=["days"])


class DaySummary(Output):
    date: dt.date
    seq: int
    """The last event, or 0."""
    version: int
    """The last plan, or 0."""
    behind: bool


class SeededPlan(Plan):
    warnings: Warnings = ()


class Duty(Output):
    """A shift as it stands, after the shifts and the day before it."""

    start: Moment
    """The earliest takeoff: its own start, or when its airframe is free and its crew rested."""
    end: Moment
    airport: str
    """Where it finds the airframe."""


class DayNow(Output):
    """A day as its events have left it."""

    seq: int
    under_way: bool
    """It has events of its own, so it cannot be seeded again."""
    day: Day
    """As amended, without its cancelled requests."""
    cancelled: tuple[Request, ...]
    pins: dict[str, str]
    """The aircraft, by request."""
    bars: dict[str, tuple[str, ...]]
    """The aircraft that may not serve it, by request."""
    apart: tuple[tuple[str, ...], ...]
    """Pairs of requests."""
    locked: tuple[str, ...]
    unavailable: tuple[str, ...]
    """Out of service, or without the airframe, which another crew has left away from base."""
    duties: dict[str, Duty]
    """By aircraft."""
    outages: dict[str, tuple[Period, ...]]
    """The known outages and breaks of its airframe, by aircraft."""
    delayed: dict[str, Moment]
    """No takeoff before this, by aircraft."""
    departed: tuple[str, ...]
    """The legs whose takeoff has been reported."""
    arrived: tuple[str, ...]
    """The legs whose landing has been reported."""
    airports: tuple[AirportInfo, ...]
    offsets: tuple[Offset, ...]
    """The day's zone, from the day before to three days after."""


@router.get("")
async def list_days(service: Running, _: Viewer) -> list[DaySummary]:
    """Oldest first."""
    return [
        DaySummary(date=head.date, seq=head.seq, version=head.version, behind=head.behind)
        for head in await service.database.reading(days.heads)
    ]


@router.put("/{date}", response_model=Plan, openapi_extra=body_of(Day))
async def seed_day(service: Running, who: Planner, date: Date, document: JsonBody) -> JsonText:
    """Seeds the day and answers with its final plan. 409 once it has events of its own.

    The plan has a further field, `warnings`, if an airport may not be the one meant.
    """
    day = await asyncio.to_thread(engine.parse_day, document)
    if day.date != date:
        raise InputError.at("date", f"the day is {day.date}, but the path says {date}")
    stored = await service.seed(day, who.name)
    if warnings := Area.of(day).warnings(document):
        return JsonText(SeededPlan(**dict(stored.plan), warnings=warnings).model_dump_json())
    return JsonText(stored.text)


@router.get("/{date}")
async def day_now(service: Running, _: Viewer, date: Date) -> DayNow:
    def read(connection: Connection) -> tuple[Snapshot, bool]:
        snapshot = service.event_log.snapshot(connection, date)
        return snapshot, days.has_own_events(connection, snapshot.head)

    return _day_now(*await service.database.reading(read))


@router.get("/{date}/seeded")
async def day_as_seeded(service: Running, _: Viewer, date: Date) -> Day:
    """It can be sent back as it is."""
    return (await service.snapshot(date)).state.seeded


def _day_now(snapshot: Snapshot, under_way: bool) -> DayNow:
    state, plan = snapshot.state, snapshot.standing.plan if snapshot.standing else None
    day, reports = state.day, state.reports.items()
    bars: dict[str, tuple[str, ...]] = {}
    for request, aircraft in sorted(state.bars):
        bars[request] = (*bars.get(request, ()), aircraft)
    away = {a.aircraft for a in (plan.alerts if plan else ()) if a.kind == "away_from_base"}
    return DayNow(
        seq=state.seq,
        under_way=under_way,
        day=day,
        cancelled=tuple(state.cancelled.values()),
        pins=dict(state.pins),
        bars=bars,
        apart=tuple(sorted(tuple(sorted(pair)) for pair in state.apart)),
        locked=tuple(state.locks),
        unavailable=tuple(id for id in state.fleet if state.out_of_service(id) or id in away),
        duties=dict(_duties(state, plan)),
        outages=dict(_outages(state)),
        delayed={key: day.calendar.moment(delay.until) for key, delay in state.delays.items()},
        departed=tuple(leg for leg, report in reports if report.takeoff is not None),
        arrived=tuple(leg for leg, report in reports if report.landing is not None),
        airports=tuple(describe_airport(airport, day.date) for airport in day.airports),
        offsets=zone_offsets(day.calendar),
    )


def _duties(state: DayState, plan: Plan | None) -> Iterator[tuple[str, Duty]]:
    routes, moment = StandingPlan.of(plan).routes, state.day.calendar.moment
    for id, shift in state.fleet.items():
        start = max(minute(shift.start), available_from(state, shift, routes))
        end = duty_end(state.day, shift, routes.get(id, ()))
        airport = parked_for(state, shift, routes).airport
        yield id, Duty(start=moment(min(start, end)), end=moment(end), airport=airport)


def _outages(state: DayState) -> Iterator[tuple[str, tuple[Period, ...]]]:
    moment = state.day.calendar.moment
    for id, shift in state.fleet.items():
        if periods := state.outages_of(shift.airframe_id):
            yield id, tuple(Period(from_=moment(a), until=moment(b)) for a, b in periods)
