"""The events that do not put a day under way: news routed to it early, and acknowledgements.

Writers hold the lock "seed".
"""

import datetime as dt

from sqlalchemy import Connection, Select, delete, insert, select

from engine import Event
from engine.model import events as e
from repair_service.store.tables import early_events

LASTING = (
    e.WeatherDelay,
    e.WeatherRisk,
    e.AirportReopened,
    e.AirportChanged,
    e.AirportAdded,
    e.WindChanged,
    e.RulesChanged,
    e.RequestAdded,
)
"""These hold whatever the plan is, so they are logged again when the day is seeded again."""


def note(connection: Connection, date: dt.date, event: Event) -> None:
    """Mark the event as early, unless it commits the day to its plan."""
    if isinstance(event, e.EventRetracted):
        early = event.event in connection.scalars(ids(date)).all()
    else:
        early = isinstance(event, (*LASTING, e.AlarmAcknowledged))
    if early:
        connection.execute(insert(early_events), {"date": date, "id": event.id})


def ids(date: dt.date) -> Select[str]:
    return select(early_events.c.id).where(early_events.c.date == date)


def forget(connection: Connection, date: dt.date) -> None:
    connection.execute(delete(early_events).where(early_events.c.date == date))
