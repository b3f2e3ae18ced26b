"""Finding an airport."""

import asyncio
from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query

from engine import InputError, parse_day
from repair_service.api.access import Running, Viewer
from repair_service.api.bodies import Date
from repair_service.errors import NotFound
from repair_service.nightly.draft import draft
from repair_service.places import AirportInfo, search_airports

router = APIRouter(tags=["days"])


@router.get("/api/days/{date}/airports")
async def find_airports(
    service: Running,
    _: Viewer,
    date: Date,
    q: Annotated[str, Query(max_length=100, description="The start of a code, name or town.")],
    limit: Annotated[int, Query(ge=1, le=100)] = 10,
) -> list[AirportInfo]:
    """Best match first. The day need not have been seeded."""
    day = None
    try:
        day = (await service.snapshot(date)).state.day
    except NotFound:
        document = await service.database.reading(draft, service.planning, date)
        with suppress(InputError):
            day = await asyncio.to_thread(parse_day, document)
    return await asyncio.to_thread(search_airports, q, date, day, limit)
