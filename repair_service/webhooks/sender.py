"""The loop that empties one webhook's outbox, oldest first."""

import asyncio
import datetime as dt
import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import httpx
from sqlalchemy import Connection

from repair_service.clock import utc_now
from repair_service.errors import Unavailable
from repair_service.http_client import client_to
from repair_service.live.notifier import ChangeNotifier
from repair_service.operations import logs
from repair_service.settings import Webhook
from repair_service.store import outbox
from repair_service.store.database import Database
from repair_service.store.outbox import Message
from repair_service.webhooks import posting

# Far shorter than the specification suggests, since an alarm is stale within minutes.
_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 1, 60
_STORING_S = 15


@dataclass(frozen=True)
class Sender:
    """A message leaves the outbox only once it has been taken, so it may be sent twice."""

    name: str
    webhook: Webhook
    timeout_s: float
    database: Database
    notifier: ChangeNotifier

    async def run(self) -> None:
        # A restart may have brought a new address or secret.
        await self._record(partial(outbox.retry_now, name=self.name))
        url = self.webhook.url.get_secret_value()
        async with await asyncio.to_thread(client_to, url) as client:
            async for _ in self.notifier.wakeups():
                with suppress(Unavailable):
                    while await self._due() and await self._take_turn(client):
                        pass

    async def _due(self) -> tuple[Message, int] | None:
        return await self.database.reading(outbox.due, self.name, utc_now())

    async def _take_turn(self, client: httpx.AsyncClient) -> bool:
        """Send the oldest unless another replica is at it, and say whether it was taken."""
        hold_s = self.timeout_s + _STORING_S
        async with self.database.exclusive(f"webhook {self.name}", hold_s) as won:
            due = await self._due() if won else None
            return await self._send(client, *due) if due else False

    async def _send(self, client: httpx.AsyncClient, message: Message, failures: int) -> bool:
        failure = await posting.post(client, self.webhook, message, self.timeout_s)
        if failure is None:
            await self._record(partial(outbox.record_delivery, message=message))
            if failures:
                logs.info("webhook back", webhook=self.name)
            return True
        error, retry_at = failure.error, utc_now() + max(failure.wait, _pause(failures))
        logs.warning("webhook failed", webhook=self.name, sequence=message.sequence, error=error)
        await self._record(
            partial(outbox.record_failure, name=self.name, error=error, retry_at=retry_at)
        )
        return False

    async def _record(self, change: Callable[[Connection], None]) -> None:
        def locked(connection: Connection) -> None:
            self.database.lock(connection, "outbox")
            change(connection)

        await self.database.writing(locked)


def _pause(earlier_failures: int) -> dt.timedelta:
    seconds = min(_FIRST_PAUSE_S * 2 ** min(earlier_failures, 10), _LONGEST_PAUSE_S)
    return dt.timedelta(seconds=seconds * random.uniform(0.5, 1))
