"""Fan-out: every stored plan goes to every subscriber of its day, in order, at each one's pace."""

import asyncio
import datetime as dt
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from enum import Enum

from sqlalchemy import Connection

from repair_service.access import tokens
from repair_service.clock import Clock
from repair_service.errors import Unavailable
from repair_service.live.messages import PlanTexts, Status
from repair_service.live.notifier import ChangeNotifier
from repair_service.operations import logs
from repair_service.store import days, plans, weather
from repair_service.store.database import Database
from repair_service.store.days import Head

HEARTBEAT_S = 4.5
"""It is checked once a second, so a status goes out about every five seconds."""
MAX_BACKLOG = 5000


class CloseReason(Enum):
    """The close code and reason of each way in which the service ends a socket."""

    NO_HELLO = 1008, 'the first message must be {"type": "hello", "token": "..."}'
    BAD_DATE = 1008, "the date in the path must be YYYY-MM-DD"
    BAD_TOKEN = 1008, "the token is wrong or has been revoked"
    DAY_REMOVED = 1012, "the day was removed"
    STALLED = 1013, "too far behind in reading"
    FULL = 1013, "too many connections"
    DATABASE_LOST = 1013, "the database was lost: connect and send again"


class Subscriber:
    def __init__(self, token_digest: str | None, heartbeat: bool, any_remedy: bool = False) -> None:
        self.token_digest = token_digest
        """None for a token that cannot be revoked."""
        self.heartbeat = heartbeat
        self._any_remedy = any_remedy
        self.outbox: asyncio.Queue[str | asyncio.Future[str]] = asyncio.Queue(MAX_BACKLOG)
        self.dropped: asyncio.Future[CloseReason] = asyncio.get_running_loop().create_future()

    def post(self, message: str | asyncio.Future[str]) -> None:
        try:
            self.outbox.put_nowait(message)
        except asyncio.QueueFull:
            self.drop(CloseReason.STALLED)

    def post_plan(self, plan: PlanTexts) -> None:
        self.post(plan.whole if self._any_remedy else plan.for_first_release)

    def drop(self, reason: CloseReason) -> None:
        if not self.dropped.done():
            self.dropped.set_result(reason)


@dataclass
class _Channel:
    subscribers: set[Subscriber] = field(default_factory=set)
    head: Head | None = None
    latest: PlanTexts | None = None
    last_status: object = None
    """What the last status message said."""
    last_status_at: float = 0


class Broadcaster:
    def __init__(
        self, database: Database, notifier: ChangeNotifier, clock: Clock, ready: Callable[[], bool]
    ) -> None:
        self._database = database
        self._notifier = notifier
        self._clock = clock
        self._ready = ready
        self._database_up = True
        self._weather = 0
        self._channels: dict[dt.date, _Channel] = {}
        self._turn = asyncio.Lock()

    @asynccontextmanager
    async def subscribed(self, date: dt.date, subscriber: Subscriber) -> AsyncIterator[None]:
        """Post the latest plan, and then each that follows."""
        async with self._turn:
            channel = self._channels.setdefault(date, _Channel())
            await self._relay({date: channel})
            channel.subscribers.add(subscriber)
        if channel.latest:
            subscriber.post_plan(channel.latest)
        if subscriber.heartbeat or not channel.latest:
            subscriber.post(self._status(channel.head))
        try:
            yield
        finally:
            channel.subscribers.remove(subscriber)

    async def run(self) -> None:
        async for _ in self._notifier.wakeups():
            try:
                await self._relay_all()
            except Unavailable as error:
                if self._database_up:
                    logs.warning("database lost", error=str(error))
                self._database_up = False
            else:
                if not self._database_up:
                    logs.info("database back")
                self._database_up = True
            for channel in self._channels.values():
                self._send_status(channel)

    async def flush(self) -> None:
        """Return once every subscriber has been sent all that is stored."""
        await self._relay_all()
        for subscriber in [s for channel in self._channels.values() for s in channel.subscribers]:
            await subscriber.outbox.join()

    async def _relay_all(self) -> None:
        async with self._turn:
            self._channels = {date: c for date, c in self._channels.items() if c.subscribers}
            await self._relay(self._channels)

    async def _relay(self, channels: dict[dt.date, _Channel]) -> None:
        seen = {date: channel.head for date, channel in channels.items()}
        in_force, self._weather, updates = await self._database.reading(_updates, seen)
        for date, channel in channels.items():
            head, messages = updates.get(date, (None, []))
            removed = channel.head and (head is None or head.version < channel.head.version)
            channel.head = head
            if messages or removed:
                channel.latest = messages[-1] if messages else None
            for subscriber in channel.subscribers:
                if subscriber.token_digest and subscriber.token_digest not in in_force:
                    subscriber.drop(CloseReason.BAD_TOKEN)
                elif removed:
                    subscriber.drop(CloseReason.DAY_REMOVED)
                else:
                    for message in messages:
                        subscriber.post_plan(message)

    def _send_status(self, channel: _Channel) -> None:
        facts = (channel.head, self._database_up and self._ready(), self._weather)
        if facts != channel.last_status or time.monotonic() - channel.last_status_at >= HEARTBEAT_S:
            channel.last_status, channel.last_status_at = facts, time.monotonic()
            status = self._status(channel.head)
            for subscriber in channel.subscribers:
                if subscriber.heartbeat:
                    subscriber.post(status)

    def _status(self, head: Head | None) -> str:
        return Status(
            now=self._clock.now(),
            clock=self._clock.mode,
            speed=self._clock.speed,
            ready=self._database_up and self._ready(),
            seeded=head is not None,
            seq=head.seq if head else 0,
            version=head.version if head else 0,
            behind=head is not None and head.behind,
            failing=head is not None and head.failed_seq is not None,
            weather=self._weather,
        ).model_dump_json()


def _updates(
    connection: Connection, seen: dict[dt.date, Head | None]
) -> tuple[set[str], int, dict[dt.date, tuple[Head, list[PlanTexts]]]]:
    """The tokens in force, the weather's revision, and each day's head and unsent plans."""
    updates = {}
    for head in days.heads(connection, seen.keys()):
        last, unseen = seen[head.date], []
        if last is None or last.version != head.version:
            first = min(last.version + 1, head.version) if last else head.version
            unseen = plans.between(connection, head.date, first, head.version)
        updates[head.date] = head, [PlanTexts.of(stored.text) for stored in unseen]
    return tokens.digests_in_force(connection), weather.revision(connection), updates
