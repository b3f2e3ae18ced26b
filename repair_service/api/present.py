"""The routes that name no day."""

import datetime as dt
import re
from typing import Annotated

from fastapi import APIRouter, Query, Request

from engine import Event, InputError
from engine.model.fields import Moment
from engine.model.parsing import parse
from engine.model.plan import Output
from repair_service.api.access import Dispatcher, Running, Viewer
from repair_service.api.advice import OptionsQuestion
from repair_service.api.bodies import JsonBody, JsonText, body_of, read_message
from repair_service.api.refusals import refusal
from repair_service.live.messages import Rejected, event_id
from repair_service.present import calls, routing
from repair_service.present.calls import OptionsAcrossDays
from repair_service.present.now import present_at
from repair_service.present.routing import Routed, Routing

router = APIRouter(prefix="/api", tags=["now"])

# An unescaped `+` in a query string arrives as a space.
_LOST_PLUS = re.compile(r"(?<=:\d\d) (?=\d\d:?\d\d$)")


class Now(Output):
    dates: tuple[dt.date, ...]
    """In order: `today`, and every other day with a crew on duty or a leg unfinished."""
    today: dt.date
    """It may not have been seeded."""
    now: Moment
    timezone: str


@router.get("/now")
async def days_in_play(
    service: Running,
    _: Viewer,
    at: Annotated[
        str | None, Query(description="A full ISO time. Required under the events clock.")
    ] = None,
) -> Now:
    present = await present_at(service, at and _LOST_PLUS.sub("+", at))
    return Now(
        dates=tuple(present.dates), today=present.today, now=present.now, timezone=present.timezone
    )


@router.post("/options", openapi_extra=body_of(OptionsQuestion))
async def options_across_days(
    service: Running, _: Dispatcher, document: JsonBody
) -> OptionsAcrossDays:
    """A day's options, over the days in play and the next. Send each `event` to its `date`."""
    call = parse(OptionsQuestion, document, None)
    present = await present_at(service, call.at)
    return await calls.options(service, present, call.request, call.best)


@router.post("/events", response_model=Routed, openapi_extra=body_of(Event, "Event"))
async def route_event(service: Running, who: Dispatcher, request: Request) -> JsonText:
    """Sends one event to the day or days that it concerns, all or none."""
    document = None
    try:
        document = read_message(await request.body())
        with service.counting_refusals(None, who.name):
            routed = await routing.send(service, document, who.name)
    except InputError as error:
        return refusal(error, Rejected.because(error, event_id(document)))
    return JsonText(routed.model_dump_json())


@router.post("/events/days", openapi_extra=body_of(Event, "Event"))
async def days_for_event(service: Running, _: Dispatcher, document: JsonBody) -> Routing:
    """The days that `POST /api/events` would send it to. It needs no `id`, and is not stored."""
    return await routing.dry_run(service, document)
