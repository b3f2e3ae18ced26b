"""Each day's state, folded from its log, and the one way to append an event."""

import asyncio
import datetime as dt
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Set
from contextlib import contextmanager
from dataclasses import dataclass
from functools import reduce
from typing import TypeVar

from sqlalchemy import Connection

import engine
from engine import DayState, Event, InputError, LoggedEvent
from repair_service.clock import Clock
from repair_service.errors import Conflict, Unavailable
from repair_service.store import bookings, carried, days, events, nightly, plans
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.plans import StoredPlan

T = TypeVar("T")

DAYS_IN_MEMORY = 6
"""The four days around the present, and room for others that someone is looking at."""


class NotYetPlanned(Unavailable):
    def __init__(self, date: dt.date) -> None:
        super().__init__(f"{date} has no plan yet", "date")
        self.date = date


@dataclass(frozen=True)
class Snapshot:
    """A day at one moment."""

    head: Head
    state: DayState
    standing: StoredPlan | None

    @property
    def held_requests(self) -> Set[str]:
        """Those that the day has flown or may yet fly."""
        return self.state.requests.keys() - self.state.carried_over.keys()

    def require_plan(self) -> StoredPlan:
        if self.standing is None:
            raise NotYetPlanned(self.head.date)
        return self.standing


class EventLog:
    """Remembers the last snapshot of the days in use, so that each event is folded once."""

    def __init__(self, database: Database, clock: Clock) -> None:
        self.database = database
        self.clock = clock
        self._recent: dict[dt.date, Snapshot] = {}
        self._recent_lock = threading.Lock()
        self._writes: dict[Connection, Transaction] = {}

    def snapshot(self, connection: Connection, date: dt.date) -> Snapshot:
        if transaction := self._writes.get(connection):
            return transaction.snapshot(date)
        # The cached snapshot is taken first, so that it cannot be newer than the head.
        known = self._recall(date)
        head = days.head(connection, date)
        return self._remember(_catch_up(connection, known, head, self.clock))

    @contextmanager
    def write(self) -> Iterator["Transaction"]:
        """What it folds is remembered only once it is committed."""
        with self.database.write() as connection:
            self.database.lock(connection, "seed")
            self._writes[connection] = Transaction(connection, self.clock, self._recall)
            try:
                yield self._writes[connection]
            finally:
                transaction = self._writes.pop(connection)
        for snapshot in transaction.snapshots.values():
            self._remember(snapshot)

    async def writing(self, change: Callable[["Transaction"], T]) -> T:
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


class Transaction:
    """One write to any number of days. It holds the lock "seed", so their order is free."""

    def __init__(
        self, connection: Connection, clock: Clock, recall: Callable[[dt.date], Snapshot | None]
    ) -> None:
        self.connection = connection
        self.snapshots: dict[dt.date, Snapshot] = {}
        self.appended: list[tuple[dt.date, int, str]] = []
        """The date, `seq` and sender of each event."""
        self.clock = clock
        self._recall = recall

    def snapshot(self, date: dt.date) -> Snapshot:
        """The day with this transaction's changes so far."""
        known = self.snapshots.get(date) or self._recall(date)
        head = days.head(self.connection, date, lock=True)
        self.snapshots[date] = _catch_up(self.connection, known, head, self.clock)
        return self.snapshots[date]

    def send(self, date: dt.date, document: object, sender: str) -> int:
        return self.append(
            date, engine.parse_event(document, self.snapshot(date).state.day), sender
        )

    def append(self, date: dt.date, event: Event, sender: str) -> int:
        """Admit the event, unless it is a repeat, and return its place in the log."""
        before = self.snapshot(date)
        if first := _first_sending(before.state, event):
            return first.seq
        stored = before.standing if sender == days.PREVIOUS_DAY else before.require_plan()
        standing, now = stored.plan if stored else None, self.clock.now()
        leg = getattr(event, "leg", None)
        earlier = (stored.plan for stored in plans.with_leg(self.connection, before.head, leg))
        logged = engine.admit(before.state, event, standing, now, earlier).model_dump_json()
        # Folded before the commit, so that the log never holds what cannot be read back.
        state = _fold(before.state, [logged])
        events.append(self.connection, date, state.seq, event.id, logged, sender)
        after = Snapshot(before.head._replace(seq=state.seq), state, before.standing)
        if entering := after.held_requests - before.held_requests:
            self.refuse_second_entries(date, entering)
            nightly.forget(self.connection, date, entering)
        self.snapshots[date] = after
        self.appended.append((date, state.seq, sender))
        return state.seq

    def refuse_second_entries(self, date: dt.date, requests: Collection[str]) -> None:
        """Refuse to give the date a patient whom a carry-over has put in another day."""
        for request, other in carried.other_entries(self.connection, date, requests):
            if self._holds(*other):
                raise Conflict(
                    f"{request} is the patient {other.request} of {other.date}, and would be in "
                    "both days. Withdraw that request first. A different patient needs another id"
                )

    def _holds(self, date: dt.date, request: str) -> bool:
        if days.heads(self.connection, [date]):
            day = self.snapshot(date)
            if request in day.state.requests or request in day.state.cancelled:
                return request in day.held_requests
        return request in bookings.of_date(self.connection, date)


def _catch_up(connection: Connection, known: Snapshot | None, head: Head, clock: Clock) -> Snapshot:
    if known is None or known.head.seeding != head.seeding or known.head.seq > head.seq:
        day = days.seeded(connection, head)
        known = Snapshot(head, engine.open_day(day, clock.mode == "real"), None)
    state, standing = known.state, known.standing
    if state.seq < head.seq:
        state = _fold(state, (e.logged for e in events.after(connection, head.date, state.seq)))
    if head.planned and (standing is None or known.head.version != head.version):
        standing = plans.numbered(connection, head.date, head.version)
    return Snapshot(head, state, standing)


def _fold(state: DayState, log: Iterable[str]) -> DayState:
    return reduce(engine.apply, map(LoggedEvent.model_validate_json, log), state)


def _first_sending(state: DayState, event: Event) -> LoggedEvent | None:
    try:
        return state.already_logged(event)
    except InputError as error:
        raise Conflict(error.problems[0].message, "id") from None
