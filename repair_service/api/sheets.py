"""Setting up a day or the standing fleet. A spreadsheet is sent as the body, byte for byte."""

import asyncio
import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request

import engine
from engine import Day, InputError, Plan, Problem
from engine.model.plan import Output
from repair_service.api.access import Planner, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, body_of
from repair_service.errors import Conflict
from repair_service.nightly.draft import DayDefaults, day_defaults, draft, keep_as_defaults
from repair_service.service import Service
from repair_service.sheets.explanations import EXPLANATIONS
from repair_service.sheets.mapping import SheetMapping, parse_mapping
from repair_service.sheets.reader import Reading, SourceFile
from repair_service.sheets.review import SheetReview, review
from repair_service.store import bookings, sheet_mapping

router = APIRouter(prefix="/api", tags=["sheets"])

_BINARY = {"schema": {"type": "string", "format": "binary"}}
_FILE_BODY = {"requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}}
_ORDINARY_DATE = dt.date(2027, 1, 12)
"""Times of day are tried on a date when no clock changes."""


class DayRead(Output):
    day: Day
    """The date's draft with the file's parts in place of its own. Bookings stay in it."""
    parts: tuple[str, ...]
    """The fields of the day that came from the file."""
    warnings: tuple[Problem, ...]


class DaySeeded(Output):
    plan: Plan
    warnings: tuple[Problem, ...]


class DefaultsRead(Output):
    standing: DayDefaults
    warnings: tuple[Problem, ...]


async def _upload(
    service: Running,
    request: Request,
    _: Planner,
    name: Annotated[str, Query(max_length=255, description="For messages.")] = "the file",
) -> SourceFile:
    mapping = await service.database.reading(sheet_mapping.stored)
    return await asyncio.to_thread(SourceFile, name, await request.body(), mapping)


Upload = Annotated[SourceFile, Depends(_upload)]


@router.get("/days/{date}/draft")
async def day_draft(service: Running, _: Viewer, date: Date) -> Day:
    """The day as seeded, or else the standing fleet and rules, with every booking."""
    document = await service.database.reading(draft, service.planning, date)
    return await asyncio.to_thread(engine.parse_day, document)


@router.post("/days/{date}/sheets", openapi_extra=_FILE_BODY)
async def read_sheets(service: Running, _: Planner, date: Date, file: Upload) -> DayRead:
    """Reads requests, a fleet or a whole day. Nothing is stored."""
    reading = await _read_over_draft(service, date, file)
    return DayRead(day=reading.day, parts=reading.parts, warnings=reading.warnings)


@router.post("/days/{date}/sheets/review", openapi_extra=_FILE_BODY)
async def review_sheets(service: Running, _: Planner, date: Date, file: Upload) -> SheetReview:
    """How each column and odd value is read, even in a file with errors. Nothing is stored."""
    base = await service.database.reading(draft, service.planning, date)
    return await asyncio.to_thread(review, file, base)


@router.get("/sheet-mapping")
async def get_sheet_mapping(service: Running, _: Viewer) -> SheetMapping:
    """It applies to every sheet that is uploaded or left in the inbox."""
    return await service.database.reading(sheet_mapping.stored)


@router.put("/sheet-mapping", openapi_extra=body_of(SheetMapping))
async def set_sheet_mapping(service: Running, who: Planner, document: JsonBody) -> SheetMapping:
    """Replaces the whole mapping."""
    mapping = await asyncio.to_thread(parse_mapping, document)
    await service.event_log.writing(
        lambda write: sheet_mapping.replace(write.connection, mapping, who.name)
    )
    return mapping


@router.put("/days/{date}/sheets", openapi_extra=_FILE_BODY)
async def seed_from_sheets(service: Running, who: Planner, date: Date, file: Upload) -> DaySeeded:
    """Reads the file in the same way, and seeds the day. 409 once the day has events."""
    reading = await _read_over_draft(service, date, file)
    stored = await service.seed(reading.day, who.name)
    return DaySeeded(plan=stored.plan, warnings=reading.warnings)


@router.get("/explanations")
async def explanations(_: Viewer) -> dict[str, dict[str, str]]:
    """What each rule and column means, by the part of the day and the field."""
    return EXPLANATIONS


@router.get("/standing")
async def standing_fleet(service: Running, _: Viewer) -> DayDefaults:
    return await service.database.reading(day_defaults, service.planning)


@router.put("/standing", openapi_extra=body_of(DayDefaults))
async def set_standing_fleet(service: Running, who: Planner, document: JsonBody) -> DayDefaults:
    """A whole day is taken too: its date, requests and closures are left out."""
    if not isinstance(document, dict):
        raise InputError.at("", "the standing fleet is a JSON object, in braces")
    day = await asyncio.to_thread(
        engine.parse_day, {"date": _ORDINARY_DATE, "requests": []} | document
    )
    return await keep_as_defaults(service.planning, day, who.name)


@router.put("/standing/sheets", openapi_extra=_FILE_BODY)
async def set_standing_from_sheets(service: Running, who: Planner, file: Upload) -> DefaultsRead:
    """Replaces the parts that the file holds, and keeps the rest."""
    before = await service.database.reading(day_defaults, service.planning)
    base = before.model_dump() | {"date": file.date() or _ORDINARY_DATE, "requests": []}
    reading = await asyncio.to_thread(file.read, base, {"requests", "closures", "risks", "winds"})
    standing = await keep_as_defaults(service.planning, reading.day, who.name)
    return DefaultsRead(standing=standing, warnings=reading.warnings)


async def _read_over_draft(service: Service, date: dt.date, file: SourceFile) -> Reading:
    base = await service.database.reading(draft, service.planning, date)
    reading = await asyncio.to_thread(file.read, base)
    if "requests" not in reading.parts:
        return reading
    requests = {request.id: request for request in reading.day.requests}
    warnings = list(reading.warnings)
    for id, booking in (await service.database.reading(bookings.of_date, date)).items():
        held, trip = requests.setdefault(id, booking.request), booking.request
        if (held.origin, held.destination) != (trip.origin, trip.destination):
            message = f'"{id}" is the id of a booking from {trip.origin} to {trip.destination}'
            raise Conflict(message, str(file.name))
        if id in reading.withdrawn:
            message = f"{id} is booked, so it stays in the day until the booking is withdrawn"
            warnings.append(Problem(field=str(file.name), message=message))
    document = reading.day.model_dump() | {"requests": [r.model_dump() for r in requests.values()]}
    return Reading(engine.parse_day(document), reading.parts, tuple(warnings))
