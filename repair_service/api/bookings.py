"""Requests booked for a date: ahead of its plan, or late."""

import datetime as dt
import secrets
from typing import Literal

from fastapi import APIRouter

import engine
from engine import InputError
from engine.model.consistency import request_problems
from engine.model.day import Request
from engine.model.fields import Setting
from engine.model.names import normal_form, spelled
from engine.model.parsing import parse
from repair_service.api.access import Dispatcher, Running, Viewer
from repair_service.api.bodies import Date, JsonBody, body_of
from repair_service.area import Area
from repair_service.clock import utc_now
from repair_service.errors import NoSuchDay, NotFound
from repair_service.live.messages import Warnings
from repair_service.nightly.amendment import Amendment, amend
from repair_service.nightly.draft import draft
from repair_service.service import Service
from repair_service.store import bookings
from repair_service.store.bookings import Booking

router = APIRouter(prefix="/api/days/{date}/bookings", tags=["bookings"])

Status = Literal["booked", "planned", "left_out", "cancelled"]


class BookingNow(Booking):
    status: Status
    """`booked` until the day is seeded. Then `planned` if the day has it, served or not."""
    warnings: Warnings = ()


@router.get("")
async def list_bookings(service: Running, _: Viewer, date: Date) -> list[BookingNow]:
    return list((await _bookings_now(service, date)).values())


@router.post("", openapi_extra=body_of(Request))
async def book(service: Running, who: Dispatcher, date: Date, document: JsonBody) -> BookingNow:
    """A request with no `id` gets one. 409 if a different request has its id."""
    request = await _request(service, date, document, f"B{secrets.token_hex(3).upper()}")
    booking = await _book(service, date, request, who.name, overwrite=False)
    return await _with_warnings(service, date, booking, document)


@router.put("/{id:path}", openapi_extra=body_of(Request))
async def change_booking(
    service: Running, who: Dispatcher, date: Date, id: str, document: JsonBody
) -> BookingNow:
    request = await _request(service, date, document, id)
    if normal_form(request.id) != normal_form(id):
        raise InputError.at("id", f'is "{request.id}", but the path has another')
    booking = await _book(service, date, request, who.name, overwrite=True)
    return await _with_warnings(service, date, booking, document)


@router.delete("/{id:path}", status_code=204)
async def withdraw_booking(service: Running, who: Dispatcher, date: Date, id: str) -> None:
    """The request leaves the day too. Refused once the patient has flown."""
    booked = await service.database.reading(bookings.of_date, date)
    if spelled(id, booked) not in booked:
        raise NotFound(f"{date} has no booking with that id", "id")
    await amend(service.planning, Amendment(date, who.name, withdrawn=[id]))


async def _request(service: Service, date: dt.date, document: object, id: str) -> Request:
    base = await service.database.reading(draft, service.planning, date)
    place = {name: base[name] for name in ("date", "timezone", "airports")}
    day = engine.parse_day(place | {"aircraft": [], "requests": []})
    setting = Setting(day.calendar, [airport.code for airport in day.airports])
    request = parse(
        Request, {"id": id} | document if isinstance(document, dict) else document, setting
    )
    if problems := list(request_problems(request, day.calendar)):
        raise InputError(problems)
    return request


async def _book(
    service: Service, date: dt.date, request: Request, sender: str, overwrite: bool
) -> BookingNow:
    booking = Booking(request=request, source="", booked_by=sender, booked_at=utc_now())
    await amend(service.planning, Amendment(date, sender, [booking], overwrite=overwrite))
    held = await _bookings_now(service, date)
    return held.get(spelled(request.id, held)) or BookingNow(**dict(booking), status="cancelled")


async def _with_warnings(
    service: Service, date: dt.date, booking: BookingNow, document: object
) -> BookingNow:
    area = Area(await service.database.reading(draft, service.planning, date))
    return booking.model_copy(update={"warnings": area.warnings(document)})


async def _bookings_now(service: Service, date: dt.date) -> dict[str, BookingNow]:
    booked = await service.database.reading(bookings.of_date, date)
    try:
        state = (await service.snapshot(date)).state
    except NoSuchDay:
        state = None

    def status(id: str) -> Status:
        if state is None:
            return "booked"
        id = state.spelling("request", id)
        if id in state.requests:
            return "planned"
        return "cancelled" if id in state.cancelled else "left_out"

    return {id: BookingNow(**dict(booking), status=status(id)) for id, booking in booked.items()}
