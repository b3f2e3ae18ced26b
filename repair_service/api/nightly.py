"""The nightly job: its runs, and its offers to carry requests over."""

import datetime as dt

from fastapi import APIRouter
from sqlalchemy import Connection

from engine.model.fields import Document
from engine.model.parsing import parse
from engine.model.plan import Output
from repair_service.api.access import Dispatcher, Planner, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, body_of
from repair_service.nightly import carry_over
from repair_service.nightly.carry_over import Decision
from repair_service.nightly.draft import local_now
from repair_service.nightly.offers import CarryOver, offers
from repair_service.nightly.run import run_nightly
from repair_service.service import Service
from repair_service.store import nightly
from repair_service.store.nightly import NightlyRun

router = APIRouter(prefix="/api", tags=["nightly"])

_RUNS_SHOWN = 7


class NightlyStatus(Output):
    at: str | None
    """The local time at which tomorrow is planned, or null if the schedule is off."""
    timezone: str
    today: dt.date
    runs: tuple[NightlyRun, ...]
    """Newest first."""
    carry_overs: tuple[CarryOver, ...]
    """Those that await a decision."""


class CarryOverDecision(Document):
    decision: Decision


@router.get("/nightly")
async def nightly_status(service: Running, _: Viewer) -> NightlyStatus:
    waiting = await offers(service.planning)
    return await service.database.reading(_status, service, waiting)


@router.post("/days/{date}/nightly")
async def run_nightly_now(service: Running, who: Planner, date: Date) -> NightlyRun:
    """Plans the date now. Inbox files that name no date are taken for it."""
    return await run_nightly(service.planning, date, who.name, by_hand=True)


@router.post("/days/{date}/carry-overs/{id:path}", openapi_extra=body_of(CarryOverDecision))
async def decide_carry_over(
    service: Running, who: Dispatcher, date: Date, id: str, document: JsonBody
) -> CarryOver:
    """`carry` books it for the offer's date and takes it out of its own day, or does neither."""
    decision = parse(CarryOverDecision, document, None).decision
    return await carry_over.decide(service.planning, date, id, decision, who.name)


def _status(connection: Connection, service: Service, waiting: list[CarryOver]) -> NightlyStatus:
    now, at = local_now(connection, service.planning), service.settings.nightly_at
    return NightlyStatus(
        at=None if at is None else f"{at:%H:%M}",
        timezone=str(now.tzinfo),
        today=now.date(),
        runs=tuple(nightly.latest_runs(connection, _RUNS_SHOWN)),
        carry_overs=tuple(waiting),
    )
