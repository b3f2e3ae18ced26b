"""Questions about a day. Nothing here is stored, and nothing waits in line with a repair."""

import asyncio
from itertools import islice
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import Field, SkipValidation
from sqlalchemy import Connection

from engine import Event, Plan
from engine.explain import day_report
from engine.model.answers import DayReport, Options, WhyNot
from engine.model.day import Request
from engine.model.fields import Document, Moment
from engine.model.parsing import parse
from engine.risk.chances import Chances, forecast
from repair_service.api.access import Dispatcher, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, JsonText, body_of
from repair_service.solving import tasks
from repair_service.store import plans
from repair_service.store.days import Head
from repair_service.store.plans import StoredPlan
from repair_service.store.snapshots import NotYetPlanned

router = APIRouter(prefix="/api/days/{date}", tags=["advice"])

MAX_PREVIEWED = 200


class PreviewQuestion(Document):
    events: list[SkipValidation[Event]] = Field(max_length=MAX_PREVIEWED)
    """Their ids may be left out."""


class OptionsQuestion(Document):
    request: SkipValidation[Request]
    """Emergent, unless it gives another priority."""
    at: SkipValidation[Moment | None] = None
    """When the call came. Left out: now."""
    best: Annotated[int, Field(ge=1, strict=True)] | None = None
    """Rank only so many aircraft, which is much quicker. Left out: all of them."""


@router.post("/preview", response_model=Plan, openapi_extra=body_of(PreviewQuestion))
async def preview(service: Running, _: Dispatcher, date: Date, document: JsonBody) -> JsonText:
    """The plan that these events would lead to, with its `changes` from the latest one."""
    events: list[Any] = parse(PreviewQuestion, document, None).events
    snapshot = await service.settled(date)
    earlier = await service.database.reading(_plans_named_by, events, snapshot.head)
    runways = service.runways_named_in(events)
    return JsonText(await service.ask(snapshot, tasks.preview, events, earlier, runways))


@router.post("/options", response_model=Options, openapi_extra=body_of(OptionsQuestion))
async def options(service: Running, _: Dispatcher, date: Date, document: JsonBody) -> JsonText:
    """What each aircraft could do for a call, best first, with the event that chooses it."""
    call = parse(OptionsQuestion, document, None)
    snapshot = await service.settled(date)
    runways = service.runways_named_in(call.request)
    details = call.request, call.at, runways, call.best
    return JsonText(await service.ask(snapshot, tasks.options, *details))


@router.get("/why-not", response_model=WhyNot)
async def why_not(
    service: Running,
    _: Viewer,
    date: Date,
    request: str,
    aircraft: Annotated[str | None, Query(description="Left out: each aircraft.")] = None,
) -> JsonText:
    """The rule that keeps an aircraft from a request, or what giving it the request would cost."""
    snapshot = await service.settled(date)
    return JsonText(await service.ask(snapshot, tasks.why_not, request, aircraft))


@router.get("/report")
async def report(service: Running, _: Viewer, date: Date) -> DayReport:
    """The plan that the day started from, beside what was flown."""
    snapshot = await service.settled(date)
    nightly = await service.database.reading(plans.starting_plan, snapshot.head)
    if nightly is None:
        raise NotYetPlanned(date)
    latest = snapshot.require_plan().plan
    return day_report(snapshot.state, nightly.plan, latest, service.clock.now())


@router.get("/risk")
async def risk(service: Running, _: Viewer, date: Date) -> Chances:
    """Each patient's chance of being on time and each crew's of ending within duty, unrepaired."""
    snapshot = await service.settled(date)
    plan, now = snapshot.require_plan().plan, service.clock.now()
    return await asyncio.to_thread(
        lambda: forecast(snapshot.state, plan, service.settings.spread, now=now).chances()
    )


def _plans_named_by(connection: Connection, events: list[Any], head: Head) -> list[str]:
    """Newest first. The events have yet to be parsed."""
    found: list[StoredPlan] = []
    for event in events:
        match event:
            case {"type": "told", "version": int(version)}:
                found += plans.with_version(connection, head, version)
            case {"alarm": str(key)}:
                found += islice(plans.with_alarm(connection, head, key), 1)
            case {"leg": leg}:
                found += islice(plans.with_leg(connection, head, leg), 1)
    return [stored.text for stored in sorted(found, key=lambda stored: -stored.plan.version)]
