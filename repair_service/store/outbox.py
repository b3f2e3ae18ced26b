"""The messages that each webhook has yet to take, and how it is faring.

Writers hold the lock "outbox", and take no other lock after it.
"""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, insert, or_, select, update

from engine.model.plan import Output
from repair_service.store.tables import outbox, webhooks


class Message(NamedTuple):
    webhook: str
    sequence: int
    id: str
    date: dt.date
    """The day that it is about, with which it is purged."""
    queued_at: dt.datetime
    body: str


class WebhookState(Output):
    name: str
    waiting: int = 0
    waiting_since: dt.datetime | None = None
    delivered: int = 0
    dropped: int = 0
    """Never delivered, because the backlog was full or their day was purged."""
    failures: int = 0
    """Attempts that have failed since the last delivery."""
    error: str | None = None
    """Why the last of them failed."""
    retry_at: dt.datetime | None = None


def last_sequence(connection: Connection, name: str) -> int:
    return connection.scalar(select(webhooks.c.queued).where(webhooks.c.name == name)) or 0


def append(connection: Connection, messages: Sequence[Message], backlog: int) -> int:
    """Add one webhook's next messages, and return how many old ones had to make room."""
    name, last = messages[-1].webhook, messages[-1].sequence
    if not _change(connection, name, queued=last):
        connection.execute(insert(webhooks), {"name": name, "queued": last})
    connection.execute(insert(outbox), [message._asdict() for message in messages])
    too_old = outbox.c.webhook == name, outbox.c.sequence <= last - backlog
    return connection.execute(delete(outbox).where(*too_old)).rowcount


def due(connection: Connection, name: str, now: dt.datetime) -> tuple[Message, int] | None:
    """The oldest message and the failures so far, unless the webhook is waiting to retry."""
    rested = or_(webhooks.c.retry_at.is_(None), webhooks.c.retry_at <= now)
    failures = connection.scalar(select(webhooks.c.failures).where(webhooks.c.name == name, rested))
    if failures is None:
        return None
    oldest = select(outbox).where(outbox.c.webhook == name).order_by(outbox.c.sequence).limit(1)
    row = connection.execute(oldest).first()
    return None if row is None else (Message(*row), failures)


def record_delivery(connection: Connection, message: Message) -> None:
    sent = outbox.c.webhook == message.webhook, outbox.c.sequence == message.sequence
    delivered = webhooks.c.delivered + connection.execute(delete(outbox).where(*sent)).rowcount
    _change(connection, message.webhook, delivered=delivered, failures=0, error=None, retry_at=None)


def record_failure(connection: Connection, name: str, error: str, retry_at: dt.datetime) -> None:
    _change(connection, name, failures=webhooks.c.failures + 1, error=error, retry_at=retry_at)


def retry_now(connection: Connection, name: str) -> None:
    _change(connection, name, retry_at=None)


def state(connection: Connection, name: str) -> WebhookState:
    row = connection.execute(select(webhooks).where(webhooks.c.name == name)).first()
    if row is None:
        return WebhookState(name=name)
    backlog = select(func.count(), func.min(outbox.c.queued_at)).where(outbox.c.webhook == name)
    waiting, since = connection.execute(backlog).one()
    dropped = row.queued - row.delivered - waiting
    return WebhookState(**row._asdict(), waiting=waiting, waiting_since=since, dropped=dropped)


def _change(connection: Connection, name: str, **values: object) -> bool:
    changed = connection.execute(update(webhooks).where(webhooks.c.name == name).values(values))
    return bool(changed.rowcount)
