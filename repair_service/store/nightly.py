"""The nightly job's runs, and the requests that it offers for carrying over.

Writers of runs hold the lock "nightly", and writers of offers the lock "seed".
"""

import datetime as dt
from collections.abc import Collection
from typing import Literal, NamedTuple

from sqlalchemy import Connection, delete, insert, select

from engine import Problem
from engine.model.day import Request
from engine.model.plan import Output
from repair_service.clock import utc_now
from repair_service.store.tables import carry_overs, nightly_runs

_UNDECIDED = carry_overs.c.decision.is_(None)


class NightlyRun(Output):
    date: dt.date
    """The day that it plans."""
    status: Literal["done", "failed"]
    attempts: int
    updated_at: dt.datetime
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    files: tuple[str, ...]
    """The inbox files of the latest attempt."""


class LeftOver(NamedTuple):
    date: dt.date
    request: Request
    reason: str


def run_of(connection: Connection, date: dt.date) -> NightlyRun | None:
    detail = connection.scalar(select(nightly_runs.c.detail).where(nightly_runs.c.date == date))
    return NightlyRun.model_validate_json(detail) if detail else None


def latest_runs(
    connection: Connection, count: int, until: dt.date = dt.date.max
) -> list[NightlyRun]:
    """Newest first."""
    runs = select(nightly_runs.c.detail).where(nightly_runs.c.date <= until)
    details = connection.scalars(runs.order_by(nightly_runs.c.date.desc()).limit(count))
    return [NightlyRun.model_validate_json(detail) for detail in details]


def record(connection: Connection, run: NightlyRun) -> None:
    connection.execute(delete(nightly_runs).where(nightly_runs.c.date == run.date))
    row = run.model_dump(include={"date", "status", "attempts", "updated_at"})
    connection.execute(insert(nightly_runs), row | {"detail": run.model_dump_json()})


def undecided(connection: Connection) -> list[LeftOver]:
    rows = connection.execute(
        select(carry_overs).where(_UNDECIDED).order_by(carry_overs.c.date, carry_overs.c.request)
    )
    return [LeftOver(r.date, Request.model_validate_json(r.document), r.reason) for r in rows]


def decided(connection: Connection, date: dt.date) -> set[str]:
    of_date = select(carry_overs.c.request).where(carry_overs.c.date == date, ~_UNDECIDED)
    return set(connection.scalars(of_date))


def offer(connection: Connection, date: dt.date, left_over: Collection[LeftOver]) -> None:
    """Make these the date's offers, apart from any that have been decided."""
    connection.execute(delete(carry_overs).where(carry_overs.c.date == date, _UNDECIDED))
    closed = decided(connection, date) if left_over else ()
    if rows := [_row(each) for each in left_over if each.request.id not in closed]:
        connection.execute(insert(carry_overs), rows)


def decide(connection: Connection, left_over: LeftOver, decision: str, sender: str) -> None:
    forget(connection, left_over.date, [left_over.request.id])
    outcome = {"decision": decision, "decided_by": sender, "decided_at": utc_now()}
    connection.execute(insert(carry_overs), _row(left_over) | outcome)


def forget(connection: Connection, date: dt.date, requests: Collection[str]) -> None:
    """Remove their offers and decisions, so that they can be offered afresh."""
    of_date = carry_overs.c.date == date
    connection.execute(delete(carry_overs).where(of_date, carry_overs.c.request.in_(requests)))


def _row(left_over: LeftOver) -> dict[str, object]:
    date, request, reason = left_over
    document = request.model_dump_json()
    return {"date": date, "request": request.id, "document": document, "reason": reason}
