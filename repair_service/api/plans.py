"""A day's plans."""

import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Path, Query
from sqlalchemy import Connection

from engine import Plan
from repair_service.api.access import Running, Viewer
from repair_service.api.bodies import Date, JsonText
from repair_service.errors import NotFound
from repair_service.store import days, plans
from repair_service.store.plans import PlanSummary, StoredPlan

router = APIRouter(prefix="/api/days/{date}", tags=["plans"])

_LARGEST_INTEGER = 2**31 - 1


@router.get("/plan", response_model=Plan)
async def latest_plan(service: Running, _: Viewer, date: Date) -> JsonText:
    return JsonText((await service.database.reading(_latest, date)).text)


@router.get("/plans")
async def list_plans(
    service: Running,
    _: Viewer,
    date: Date,
    since: Annotated[int, Query(ge=0, le=_LARGEST_INTEGER, description="The first wanted.")] = 0,
) -> list[PlanSummary]:
    """Every version, oldest first."""
    await service.database.reading(days.head, date)
    return await service.database.reading(plans.summaries, date, since)


@router.get("/plans/{version}", response_model=Plan)
async def plan_version(
    service: Running,
    _: Viewer,
    date: Date,
    version: Annotated[int, Path(ge=1, le=_LARGEST_INTEGER)],
) -> JsonText:
    return JsonText((await service.database.reading(plans.numbered, date, version)).text)


def _latest(connection: Connection, date: dt.date) -> StoredPlan:
    if version := days.head(connection, date).version:
        return plans.numbered(connection, date, version)
    raise NotFound(f"{date} has no plan yet", "date")
