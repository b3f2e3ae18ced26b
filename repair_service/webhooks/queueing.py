"""Putting news in the outbox, in the transaction that stores what it is about."""

import datetime as dt
import json
import uuid

from sqlalchemy import Connection

from engine import Plan
from repair_service.clock import utc_now
from repair_service.operations import logs
from repair_service.settings import Settings
from repair_service.store import outbox, plans
from repair_service.store.database import Database
from repair_service.store.outbox import Message
from repair_service.webhooks.payloads import News, news_in


def queue_news(database: Database, settings: Settings, connection: Connection, plan: Plan) -> None:
    """The transaction's last step, since it takes the lock "outbox"."""
    if not settings.webhooks:
        return
    earlier = plans.between(connection, plan.date, plan.version - 1, plan.version - 1)
    news = list(news_in(plan, earlier[0].plan if earlier else None))
    queue(database, settings, connection, plan.date, news)


def queue(
    database: Database, settings: Settings, connection: Connection, date: dt.date, news: list[News]
) -> None:
    """The transaction's last step, since it takes the lock "outbox"."""
    database.lock(connection, "outbox")
    for name, webhook in settings.webhooks.items():
        if wanted := [each for each in news if each.type in webhook.types]:
            numbered = enumerate(wanted, outbox.last_sequence(connection, name) + 1)
            messages = [_message(name, sequence, date, each) for sequence, each in numbered]
            if dropped := outbox.append(connection, messages, settings.webhook_backlog):
                logs.warning("webhook backlog full", webhook=name, dropped=dropped)


def _message(webhook: str, sequence: int, date: dt.date, news: News) -> Message:
    now = utc_now()
    body = {
        "type": news.type,
        "timestamp": now.isoformat(),
        "sequence": sequence,
        "data": news.data,
    }
    text = json.dumps(body, separators=(",", ":"))
    return Message(webhook, sequence, f"msg_{uuid.uuid4().hex}", date, now, text)
