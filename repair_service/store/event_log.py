"""Reading days as their logs have left them, and opening the transactions that add to the logs."""

import asyncio
import datetime as dt
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from sqlalchemy import Connection

import engine
from engine.model.airports import KnownRunways
from repair_service.clock import Clock
from repair_service.store import days
from repair_service.store.database import Database
from repair_service.store.snapshots import Snapshot, catch_up
from repair_service.store.transaction import Transaction

T = TypeVar("T")

DAYS_IN_MEMORY = 6
"""The four days around the present, and room for others that someone is looking at."""


class EventLog:
    """Remembers the last snapshot of the days in use, so that each event is folded once."""

    def __init__(
        self, database: Database, clock: Clock, runways: KnownRunways | None = None
    ) -> None:
        self.database = database
        self.clock = clock
        self.runways = runways or {}
        self._recent: dict[dt.date, Snapshot] = {}
        self._recent_lock = threading.Lock()
        self._writes: dict[Connection, Transaction] = {}

    def snapshot(self, connection: Connection, date: dt.date) -> Snapshot:
        if transaction := self._writes.get(connection):
            return transaction.snapshot(date)
        # The cached snapshot is taken first, so that it cannot be newer than the head.
        known = self._recall(date)
        head = days.head(connection, date)
        return self._remember(catch_up(connection, known, head, self.clock))

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """What it folds is remembered only once it is committed."""
        with self.database.write() as connection:
            self.database.lock(connection, "seed")
            self._writes[connection] = Transaction(
                connection, self.clock, self.runways, self._recall
            )
            try:
                yield self._writes[connection]
            finally:
                transaction = self._writes.pop(connection)
        for snapshot in transaction.snapshots.values():
            self._remember(snapshot)

    async def writing(self, change: Callable[[Transaction], T]) -> T:
        """Make a change in `write`, off the event loop."""

        def run() -> T:
            with self.write() as transaction:
                return change(transaction)

        return await asyncio.to_thread(run)

    def append(self, date: dt.date, document: object, sender: str) -> int:
        """Commit the event, unless it is a repeat, and return its place in the log."""
        # Folding the log and parsing the event can be slow, so they come before the write lock.
        with self.database.read() as connection:
            seen = self.snapshot(connection, date)
        event = engine.parse_event(document, seen.state.day)
        with self.write() as transaction:
            before = transaction.snapshot(date)
            if before.head.seeding != seen.head.seeding:
                event = engine.parse_event(document, before.state.day)
            return transaction.append(date, event, sender)

    def _recall(self, date: dt.date) -> Snapshot | None:
        with self._recent_lock:
            return self._recent.get(date)

    def _remember(self, snapshot: Snapshot) -> Snapshot:
        with self._recent_lock:
            self._recent.pop(snapshot.head.date, None)
            self._recent[snapshot.head.date] = snapshot
            while len(self._recent) > DAYS_IN_MEMORY:
                del self._recent[next(iter(self._recent))]
        return snapshot
