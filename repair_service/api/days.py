"""Days: seeding one, and reading it as seeded or as it now stands."""

import asyncio
import datetime as dt

from fastapi import APIRouter

import engine
from engine import Day, DayState, InputError, Plan
from engine.model.day import Request
from engine.model.fields import Moment
from engine.model.plan import Output
from repair_service.api.access import Planner, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, JsonText, body_of
from repair_service.api.places import AirportInfo, Offset, describe_airport, zone_offsets
from repair_service.area import Area
from repair_service.live.messages import Warnings
from repair_service.store import days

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


class DayNow(Output):
    """A day as its events have left it."""

    seq: int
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
    """Seeds the day and answers with its final plan. 409 once the day has events.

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
    return _day_now((await service.snapshot(date)).state)


@router.get("/{date}/seeded")
async def day_as_seeded(service: Running, _: Viewer, date: Date) -> Day:
    """It can be sent back as it is."""
    return (await service.snapshot(date)).state.seeded


def _day_now(state: DayState) -> DayNow:
    day, reports = state.day, state.reports.items()
    bars: dict[str, tuple[str, ...]] = {}
    for request, aircraft in sorted(state.bars):
        bars[request] = (*bars.get(request, ()), aircraft)
    return DayNow(
        seq=state.seq,
        day=day,
        cancelled=tuple(state.cancelled.values()),
        pins=dict(state.pins),
        bars=bars,
        apart=tuple(sorted(tuple(sorted(pair)) for pair in state.apart)),
        locked=tuple(state.locks),
        unavailable=tuple(filter(state.out_of_service, state.fleet)),
        delayed={key: day.calendar.moment(delay.until) for key, delay in state.delays.items()},
        departed=tuple(leg for leg, report in reports if report.takeoff is not None),
        arrived=tuple(leg for leg, report in reports if report.landing is not None),
        airports=tuple(describe_airport(airport, day.date) for airport in day.airports),
        offsets=zone_offsets(day.calendar),
    )
