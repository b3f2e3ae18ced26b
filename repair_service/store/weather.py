"""Weather reports, what became of the proposals that followed from them, and the feed's state.

Reports belong to no day. Proposals are never stored: they are worked out from the reports and a
day's log. Writers hold the lock "seed".
"""

import datetime as dt
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import Connection, insert, select, update

from repair_service.clock import utc_now
from repair_service.store.tables import weather_proposals as proposals
from repair_service.store.tables import weather_reports as reports
from repair_service.store.tables import weather_state as state
from repair_service.weather.changes import Span, digest
from repair_service.weather.dating import DAY_MIN, in_utc
from repair_service.weather.decoding import decode
from repair_service.weather.outlook import Outlook
from repair_service.weather.reports import Report, WindForecast

SENDER = "(weather)"
"""Of the events that the service sends unasked. No token can have such a name."""

Outcome = Literal["accept", "dismiss", "announce"]

_WINDS = TypeAdapter(WindForecast)
_REVISION = select(state.c.revision)


class FeedRecord(NamedTuple):
    next_at: dt.datetime | None = None
    """No replica asks the feed before this."""
    checked_at: dt.datetime | None = None
    succeeded_at: dt.datetime | None = None
    error: str | None = None
    """Why the last round failed."""
    slow: bool = False


def revision(connection: Connection) -> int:
    """It rises with every change here, and is 0 while the service has had no weather."""
    return connection.scalar(_REVISION) or 0


def add(connection: Connection, arrivals: Iterable[Report | WindForecast], sender: str) -> int:
    """Store those that are not stored yet, and return how many they were."""
    rows = {row["id"]: row for row in map(_row, arrivals)}
    dates = {row["date"] for row in rows.values()}
    known = set(connection.scalars(select(reports.c.id).where(reports.c.date.in_(dates))))
    if new := [row for id, row in rows.items() if id not in known]:
        first, receipt = revision(connection) + 1, {"sender": sender, "received_at": utc_now()}
        numbered = [row | receipt | {"revision": number} for number, row in enumerate(new, first)]
        connection.execute(insert(reports), numbered)
        _revise(connection, len(new))
    return len(new)


def outlook(connection: Connection, span: Span) -> Outlook:
    """Those that were issued before the span's end, and last beyond its start."""
    rows = connection.execute(
        select(reports.c.kind, reports.c.issued, reports.c.document)
        .where(reports.c.date >= _date(span.since), reports.c.until > span.since)
        .where(reports.c.issued < span.until)
        .order_by(reports.c.revision)
    ).all()
    return Outlook(
        tuple(_report(text, issued) for kind, issued, text in rows if kind != "winds"),
        tuple(_winds(text) for kind, _, text in rows if kind == "winds"),
    )


def latest_dates(connection: Connection) -> list[dt.date]:
    """The dates that the last report to arrive may concern, in any zone."""
    last = select(reports.c.issued).order_by(reports.c.revision.desc()).limit(1)
    steps = range(-2, 3)
    return [_date(time + step * DAY_MIN) for time in connection.scalars(last) for step in steps]


def noted(connection: Connection, date: dt.date, outcome: Outcome) -> set[str]:
    """The ids of the date's proposals that had this outcome."""
    ids = select(proposals.c.id).where(proposals.c.date == date, proposals.c.outcome == outcome)
    return set(connection.scalars(ids))


def note(connection: Connection, date: dt.date, id: str, outcome: Outcome, sender: str) -> None:
    if id not in noted(connection, date, outcome):
        row = {"date": date, "id": id, "outcome": outcome}
        connection.execute(insert(proposals), row | {"noted_by": sender, "noted_at": utc_now()})
        _revise(connection)


def feed(connection: Connection) -> FeedRecord:
    row = connection.execute(select(*(state.c[name] for name in FeedRecord._fields))).first()
    return FeedRecord(*row) if row else FeedRecord()


def record_feed(connection: Connection, **fields: object) -> None:
    _revise(connection)
    connection.execute(update(state).values(fields))


def _revise(connection: Connection, steps: int = 1) -> None:
    if not connection.execute(update(state).values(revision=state.c.revision + steps)).rowcount:
        connection.execute(insert(state), {"id": 1, "revision": steps})


def _row(arrival: Report | WindForecast) -> dict[str, object]:
    if isinstance(arrival, Report):
        kind, document = str(arrival.kind), arrival.raw
    else:
        kind, document = "winds", _WINDS.dump_json(arrival).decode()
    return {
        "date": _date(arrival.until),
        # A feed may give a report with the word METAR that a person pasted without it.
        "id": digest(arrival.issued, document.removeprefix("METAR ").removeprefix("SPECI ")),
        "kind": kind,
        "issued": arrival.issued,
        "until": arrival.until,
        "document": document,
    }


def _date(time: int) -> dt.date:
    return in_utc(time).date()


_report = lru_cache(maxsize=8192)(decode)


@lru_cache(maxsize=16)
def _winds(document: str) -> WindForecast:
    return _WINDS.validate_json(document)
