"""Files to download: a plan, and the workbook to fill in."""

import asyncio
import datetime as dt
from typing import Any

from fastapi import APIRouter, Response

from engine.state.log.fold import state_after
from repair_service.api.access import Running, Viewer
from repair_service.api.bodies import Date
from repair_service.clock import DAY
from repair_service.exports import FORMATS, Suffix
from repair_service.nightly.draft import day_defaults, local_now
from repair_service.sheets.template import template
from repair_service.store.snapshots import Snapshot

router = APIRouter(prefix="/api", tags=["sheets"])


def _file_of(*suffixes: str) -> dict[int | str, dict[str, Any]]:
    return {200: {"content": {FORMATS[suffix].media_type: {} for suffix in suffixes}}}


@router.get("/days/{date}/plan.{format}", response_class=Response, responses=_file_of(*FORMATS))
async def export_plan(service: Running, _: Viewer, date: Date, format: Suffix) -> Response:
    data = await asyncio.to_thread(
        _export, await service.snapshot(date), format, service.clock.now()
    )
    return _download(data, f"plan-{date}", format)


@router.get("/template.xlsx", response_class=Response, responses=_file_of("xlsx"))
async def template_workbook(service: Running, _: Viewer, date: Date | None = None) -> Response:
    """A workbook to fill in, with the standing fleet and rules. By default it is for tomorrow."""
    now = await service.database.reading(local_now, service.planning)
    standing = await service.database.reading(day_defaults, service.planning)
    date = date or now.date() + DAY
    data = await asyncio.to_thread(template, date, standing.model_dump())
    return _download(data, f"day-{date}", "xlsx")


def _export(snapshot: Snapshot, suffix: str, now: dt.datetime | None) -> bytes:
    plan = snapshot.require_plan().plan
    return FORMATS[suffix].write(state_after(snapshot.state, plan.seq).day, plan, now)


def _download(data: bytes, stem: str, suffix: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{stem}.{suffix}"'}
    return Response(data, media_type=FORMATS[suffix].media_type, headers=headers)
