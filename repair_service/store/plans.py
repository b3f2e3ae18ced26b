"""Every version of every plan, kept as the text that clients were sent."""

import datetime as dt
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import Connection, bindparam, insert, select

from engine.model.events import AlarmAcknowledged, Event, Told
from engine.model.plan import Plan
from repair_service.clock import utc_now
from repair_service.errors import Conflict, NotFound
from repair_service.store import days
from repair_service.store.days import Head
from repair_service.store.tables import plans


@dataclass(frozen=True)
class StoredPlan:
    text: str

    @cached_property
    def plan(self) -> Plan:
        return Plan.model_validate_json(self.text)


class PlanSummary(BaseModel):
    version: int
    seq: int
    as_of: dt.datetime
    final: bool
    status: Literal["optimal", "feasible"]
    objective: float
    bound: float
    cost: float
    unserved: int
    published_at: dt.datetime


_BETWEEN = (
    select(plans.c.document)
    .where(plans.c.date == bindparam("day"))
    .where(plans.c.version.between(bindparam("first"), bindparam("last")))
    .order_by(plans.c.version)
)
_SUMMARIES = select(*(plans.c[name] for name in PlanSummary.model_fields)).order_by(plans.c.version)
_INSERT = insert(plans)


def between(connection: Connection, date: dt.date, first: int, last: int) -> list[StoredPlan]:
    rows = connection.execute(_BETWEEN, {"day": date, "first": first, "last": last})
    return [StoredPlan(*row) for row in rows]


def numbered(connection: Connection, date: dt.date, version: int) -> StoredPlan:
    if found := between(connection, date, version, version):
        return found[0]
    raise NotFound(f"{date} has no plan of version {version}", "version")


def latest(connection: Connection, head: Head) -> StoredPlan:
    return numbered(connection, head.date, head.version)


def with_leg(connection: Connection, head: Head, leg: object) -> Iterator[StoredPlan]:
    """The day's plans that hold the leg, newest first, each read only when it is asked for."""
    if not (isinstance(leg, str) and leg.strip().isalnum()):
        return
    for stored in _containing(connection, head, f'"id":"{leg.strip()}"'):
        # The text also matches a plan that lists the leg as dropped.
        if any(held.id == leg.strip() for route in stored.plan.routes for held in route.legs):
            yield stored


def with_alarm(connection: Connection, head: Head, key: str) -> Iterator[StoredPlan]:
    """The day's plans that hold the alarm, newest first."""
    return _containing(connection, head, f'"key":{json.dumps(key.strip())}')


def with_version(connection: Connection, head: Head, version: int) -> list[StoredPlan]:
    """That plan, if it is one of the day as now seeded."""
    known = head.first_version <= version <= head.version
    return between(connection, head.date, version, version) if known else []


def named_by(connection: Connection, head: Head, event: Event) -> Iterator[StoredPlan]:
    """The plans, newest first, that hold the version, alarm or leg that the event names."""
    match event:
        case Told():
            yield from with_version(connection, head, event.version)
        case AlarmAcknowledged():
            yield from with_alarm(connection, head, event.alarm)
        case _:
            yield from with_leg(connection, head, getattr(event, "leg", None))


def _containing(connection: Connection, head: Head, text: str) -> Iterator[StoredPlan]:
    versions = (
        select(plans.c.version)
        .where(plans.c.date == head.date, plans.c.version >= head.first_version)
        .where(plans.c.document.contains(text, autoescape=True))
        .order_by(plans.c.version.desc())
    )
    for version in connection.scalars(versions).all():
        yield numbered(connection, head.date, version)


def summaries(connection: Connection, date: dt.date, first: int = 1) -> list[PlanSummary]:
    rows = connection.execute(_SUMMARIES.where(plans.c.date == date, plans.c.version >= first))
    return [PlanSummary(**row._asdict()) for row in rows]


def first_final(connection: Connection, head: Head, seq: int = 0) -> StoredPlan | None:
    """The first final plan of the day as now seeded that includes the event `seq`."""
    since_seeding = _BETWEEN.where(plans.c.final, plans.c.seq >= seq).limit(1)
    span = {"day": head.date, "first": head.first_version, "last": head.version}
    row = connection.execute(since_seeding, span).first()
    return None if row is None else StoredPlan(*row)


def starting_plan(connection: Connection, head: Head) -> StoredPlan | None:
    """The first final plan, or its hedged version, which is published only before any takeoff."""
    hedged = _BETWEEN.where(plans.c.final, plans.c.document.contains('"hedges":[{')).limit(1)
    span = {"day": head.date, "first": head.first_version, "last": head.version}
    row = connection.execute(hedged, span).first()
    return first_final(connection, head) if row is None else StoredPlan(*row)


def publish(connection: Connection, seeding: str, stored: StoredPlan) -> None:
    """Add the next version, unless the day has moved on since the repair began."""
    plan = stored.plan
    head = days.head(connection, plan.date, lock=True)
    if (head.seeding, head.version + 1) != (seeding, plan.version):
        raise Conflict(f"plan {plan.version} of {plan.date} was overtaken")
    add(connection, stored)
    if plan.final:
        days.move_head(connection, plan.date, repaired_seq=plan.seq, failed_seq=None)


def add(connection: Connection, stored: StoredPlan) -> None:
    plan = stored.plan
    row = {
        "date": plan.date,
        "version": plan.version,
        "seq": plan.seq,
        "as_of": plan.as_of,
        "final": plan.final,
        "status": plan.solve.status,
        "objective": plan.solve.objective,
        "bound": plan.solve.bound,
        "cost": plan.cost.total,
        "unserved": len(plan.unserved),
        "published_at": utc_now(),
        "document": stored.text,
    }
    connection.execute(_INSERT, row)
    days.move_head(connection, plan.date, version=plan.version)


def renumbered(plan: Plan, version: int) -> StoredPlan:
    return StoredPlan(plan.model_copy(update={"version": version}).model_dump_json())
