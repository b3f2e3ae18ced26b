"""Each day's state, folded from its log, and the one way to append an event."""

import datetime as dt
import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

from sqlalchemy import Connection

import engine
from engine import DayState, Event, InputError, LoggedEvent
from repair_service.clock import Clock
from repair_service.errors import Conflict, Unavailable
from repair_service.store import days, events, plans
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.plans import StoredPlan

DAYS_IN_MEMORY = 6
"""The four days around the present, and room for others that someone is looking at."""


class NotYetPlanned(Unavailable):
    def __init__(self, date: dt.date) -> None:
        super().__init__(f"{date} has no plan yet", "date")


@dataclass(frozen=True)
class Snapshot:
    """A day at one moment."""

    head: Head
    state: DayState
    standing: StoredPlan | None

    def require_plan(self) -> StoredPlan:
        if self.standing is None:
            raise NotYetPlanned(self.head.date)
        return self.standing


class EventLog:
    """Remembers the last snapshot of the days in use, so that each event is folded once."""

    def __init__(self, database: Database, clock: Clock) -> None:
        self._database = database
        self._clock = clock
        self._recent: dict[dt.date, Snapshot] = {}
        self._recent_lock = threading.Lock()

    def snapshot(self, connection: Connection, date: dt.date) -> Snapshot:
        # The cached snapshot is taken first, so that it cannot be newer than the head.
        known = self._recall(date)
        return self._remember(self._catch_up(connection, known, days.head(connection, date)))

    def append(self, date: dt.date, document: object, sender: str) -> int:
        """Commit the event, unless it is a repeat, and return its place in the log."""
        # Folding the log and parsing the event can be slow, so they come before the write lock.
        with self._database.read() as connection:
            seen = self.snapshot(connection, date)
        event = engine.parse_event(document, seen.state.day)
        with self._database.write() as connection:
            head = days.head(connection, date, lock=True)
            before = self._catch_up(connection, self._recall(date), head)
            if head.seeding != seen.head.seeding:
                event = engine.parse_event(document, before.state.day)
            if first := _first_sending(before.state, event):
                return first.seq
            standing, now = before.require_plan().plan, self._clock.now()
            leg = getattr(event, "leg", None)
            earlier = (stored.plan for stored in plans.with_leg(connection, head, leg))
            logged = engine.admit(before.state, event, standing, now, earlier).model_dump_json()
            # Folded before the commit, so that the log never holds what cannot be read back.
            state = _fold(before.state, [logged])
            events.append(connection, date, state.seq, event.id, logged, sender)
        self._remember(replace(before, head=head._replace(seq=state.seq), state=state))
        return state.seq

    def _catch_up(self, connection: Connection, known: Snapshot | None, head: Head) -> Snapshot:
        if known is None or known.head.seeding != head.seeding or known.head.seq > head.seq:
            day = days.seeded(connection, head)
            known = Snapshot(head, engine.open_day(day, self._clock.mode == "real"), None)
        state, standing = known.state, known.standing
        if state.seq < head.seq:
            state = _fold(state, (e.logged for e in events.after(connection, head.date, state.seq)))
        if head.planned and (standing is None or known.head.version != head.version):
            standing = plans.numbered(connection, head.date, head.version)
        return Snapshot(head, state, standing)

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


def _fold(state: DayState, log: Iterable[str]) -> DayState:
    return reduce(engine.apply, map(LoggedEvent.model_validate_json, log), state)


def _first_sending(state: DayState, event: Event) -> LoggedEvent | None:
    try:
        return state.already_logged(event)
    except InputError as error:
        raise Conflict(error.problems[0].message, "id") from None
