"""The nightly job's runs, and the requests that it offers for carrying over.

Writers hold the lock "nightly".
"""

import datetime as dt
from collections.abc import Collection
from typing import Literal, NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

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


def offer(connection: Connection, date: dt.date, left_over: Collection[LeftOver]) -> None:
    """Make these the date's offers, apart from any that have been decided."""
    of_date = carry_overs.c.date == date
    connection.execute(delete(carry_overs).where(of_date, _UNDECIDED))
    decided = set(connection.scalars(select(carry_overs.c.request).where(of_date)))
    for _, request, reason in left_over:
        if request.id not in decided:
            row = {"request": request.id, "document": request.model_dump_json(), "reason": reason}
            connection.execute(insert(carry_overs), {"date": date, **row})


def decide(connection: Connection, date: dt.date, request: str, decision: str, sender: str) -> None:
    connection.execute(
        update(carry_overs)
        .where(carry_overs.c.date == date, carry_overs.c.request == request)
        .values(decision=decision, decided_by=sender, decided_at=utc_now())
    )
