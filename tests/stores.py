"""Days, events and plans put straight into a database, with no solver."""

import datetime as dt

from engine import Plan, parse_day
from repair_service.clock import Clock
from repair_service.store import days, plans
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.event_log import EventLog
from repair_service.store.plans import StoredPlan
from tests import worlds

DATE = dt.date.fromisoformat(worlds.DATE)


def head(database: Database, date: dt.date = DATE) -> Head:
    with database.read() as connection:
        return days.head(connection, date)


def seed(database: Database, date: dt.date = DATE) -> Head:
    """A day with nothing to do, and its plan."""
    with database.write() as connection:
        seeded = days.seed(connection, parse_day(worlds.day([], date=str(date))), "planner")
    publish(database, seeded)
    return head(database, date)


def publish(database: Database, basis: Head, **changes: object) -> None:
    """The plan that follows `basis`."""
    plan = Plan.model_validate(
        {
            "date": basis.date,
            "version": basis.version + 1,
            "seq": basis.seq,
            "as_of": f"{basis.date}T00:00-05:00",
            "routes": [],
            "unserved": [],
            "cost": {"fuel": 0, "charter": 0, "detention": 0, "total": 0},
            "solve": {"status": "optimal", "objective": 0, "bound": 0, "columns": 0, "seconds": 0},
        }
        | changes
    )
    with database.write() as connection:
        plans.publish(connection, basis.seeding, StoredPlan(plan.model_dump_json()))


def event_log(database: Database) -> EventLog:
    return EventLog(database, Clock.of("events"))
