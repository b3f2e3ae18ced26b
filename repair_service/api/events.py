"""A day's log."""

import datetime as dt
import json
from typing import Annotated

from fastapi import APIRouter, Query, Request
from sqlalchemy import Connection

from engine import Event, InputError, LoggedEvent
from engine.model.atlas import zone
from engine.model.events import EventRetracted
from repair_service.api.access import Dispatcher, Running, Viewer
from repair_service.api.bodies import Date, JsonText, body_of, read_message
from repair_service.api.refusals import refusal
from repair_service.live.messages import Accepted, Rejected, event_id
from repair_service.store import days, events

router = APIRouter(prefix="/api/days/{date}/events", tags=["events"])

_LOG = {"type": "array", "items": {"$ref": "#/components/schemas/LogEntry"}}


@router.get("", responses={200: {"content": {"application/json": {"schema": _LOG}}}})
async def list_events(
    service: Running,
    _: Viewer,
    date: Date,
    after: Annotated[int, Query(ge=0, lt=2**31, description="Only those of a higher seq.")] = 0,
) -> JsonText:
    """The log, oldest first."""
    return JsonText(await service.database.reading(_log_text, date, after))


@router.post("", response_model=Accepted, openapi_extra=body_of(Event, "Event"))
async def send_event(service: Running, who: Dispatcher, date: Date, request: Request) -> JsonText:
    """Answers once the event is on disk. A refusal is the websocket's `rejected` message."""
    document = None
    try:
        document = read_message(await request.body())
        seq = await service.submit(date, document, who.name)
    except InputError as error:
        return refusal(error, Rejected.because(error, event_id(document)))
    warnings = await service.warnings_about(date, document)
    accepted = Accepted(id=str(event_id(document)), seq=seq, warnings=warnings)
    return JsonText(accepted.model_dump_json())


def _log_text(connection: Connection, date: dt.date, after: int) -> str:
    local = zone(days.seeded(connection, days.head(connection, date)).timezone)
    rows = events.after(connection, date, after)
    log = [LoggedEvent.model_validate_json(row.logged) for row in rows]
    retractions = {e.event.event: e.event.id for e in log if isinstance(e.event, EventRetracted)}
    return json.dumps(
        [
            logged.event.model_dump(mode="json")
            | {
                "seq": row.seq,
                "at": logged.at.isoformat(),
                "sender": row.sender,
                "received_at": row.received_at.astimezone(local).isoformat(timespec="seconds"),
                "retracted_by": retractions.get(row.id),
            }
            for row, logged in zip(rows, log, strict=True)
        ]
    )
