"""The events that a crew may send."""

import datetime as dt

from sqlalchemy import Connection

import engine
from engine import Event
from engine.model.events import LegArrived, LegDeparted, LegEstimated, Told
from repair_service.access.roles import Crew
from repair_service.errors import Forbidden
from repair_service.service import Service
from repair_service.store import plans
from repair_service.store.snapshots import Snapshot

_TYPES = ("told", "leg_departed", "leg_arrived", "leg_estimated")


async def submit(service: Service, crew: Crew, date: dt.date, document: object) -> int:
    """As `Service.submit`, for an event that concerns the crew's own aircraft and no other."""
    with service.counting_refusals(date, crew.name):
        # Before it is parsed, since a refusal of another type might suggest others' names.
        if not (isinstance(document, dict) and document.get("type") in _TYPES):
            raise Forbidden(f"a crew's link may send only {', '.join(_TYPES)}", "type")
        day = await service.snapshot(date)
        event = engine.parse_event(document, day.state.day)
        if not await service.database.reading(_is_own, day, crew.aircraft, event):
            raise Forbidden(f"this link reports only for {crew.aircraft} and its own legs")
    return await service.submit(date, document, crew.name)


def _is_own(connection: Connection, day: Snapshot, aircraft: str, event: Event) -> bool:
    own = day.state.spelling("aircraft", aircraft)
    match event:
        case Told(request=None, aircraft=str(named)):
            return day.state.spelling("aircraft", named) == own
        # A takeoff that lists its patients could take one from another aircraft.
        case LegDeparted(patients=None) | LegArrived() | LegEstimated():
            # A report that waited for a signal may name a leg that only an older plan has.
            stored = next(plans.with_leg(connection, day.head, event.leg), None)
            routes = stored.plan.routes if stored else ()
            return any(leg.id == event.leg for r in routes if r.aircraft == own for leg in r.legs)
    return False
