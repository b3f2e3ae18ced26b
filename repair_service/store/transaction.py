"""The one way to append an event, to any number of days at once."""

import datetime as dt
from collections.abc import Callable, Collection

from sqlalchemy import Connection

import engine
from engine import DayState, Event, InputError, LoggedEvent
from engine.model.airports import KnownRunways
from engine.model.events import AlarmAcknowledged
from repair_service.clock import Clock, utc_now
from repair_service.errors import Conflict
from repair_service.fleets import narrowed
from repair_service.store import (
    bookings,
    carried,
    days,
    early_events,
    events,
    nightly,
    plans,
    weather,
)
from repair_service.store.events import StoredEvent
from repair_service.store.snapshots import Snapshot, catch_up, fold

_NEED_NO_PLAN = (days.PREVIOUS_DAY, weather.SENDER)


class Transaction:
    """It holds the lock "seed", so it may lock days in any order."""

    def __init__(
        self,
        connection: Connection,
        clock: Clock,
        runways: KnownRunways,
        recall: Callable[[dt.date], Snapshot | None],
    ) -> None:
        self.connection = connection
        self.snapshots: dict[dt.date, Snapshot] = {}
        self.appended: list[tuple[dt.date, int, str]] = []
        """The date, `seq` and sender of each event."""
        self.clock = clock
        self.runways = runways
        """For the airports that come into a day without their own."""
        self._recall = recall

    def snapshot(self, date: dt.date) -> Snapshot:
        """The day with this transaction's changes so far."""
        known = self.snapshots.get(date) or self._recall(date)
        head = days.head(self.connection, date, lock=True)
        self.snapshots[date] = catch_up(self.connection, known, head, self.clock)
        return self.snapshots[date]

    def send(self, date: dt.date, document: object, sender: str, early: bool = False) -> int:
        event = engine.parse_event(document, self.snapshot(date).state.day)
        return self.append(date, event, sender, early)

    def append(self, date: dt.date, event: Event, sender: str, early: bool = False) -> int:
        """Admit the event, unless it is a repeat, and return its place in the log.

        `early` says that the service routed it here, before the day's date.
        """
        before = self.snapshot(date)
        if first := _first_sending(before.state, event):
            return first.seq
        stored = before.standing if sender in _NEED_NO_PLAN else before.require_plan()
        standing, now = stored.plan if stored else None, self.clock.now()
        earlier = (stored.plan for stored in plans.named_by(self.connection, before.head, event))
        logged = engine.admit(before.state, event, standing, now, earlier, self.runways)
        self._log(before, logged, sender, utc_now())
        # An acknowledgement concerns one plan's alarm, and goes when that plan is replaced.
        if early or isinstance(event, AlarmAcknowledged):
            early_events.note(self.connection, date, logged.event)
        self.appended.append((date, logged.seq, sender))
        return logged.seq

    def repeat(self, date: dt.date, stored: StoredEvent) -> None:
        """Log an early event again, as of its own time, in a day that has just been seeded."""
        before, first = self.snapshot(date), LoggedEvent.model_validate_json(stored.logged)
        if not (document := narrowed(first.event.model_dump(mode="json"), before.state.fleet)):
            return
        event = engine.parse_event(document, before.state.day)
        then = self.clock.now() and first.as_of
        logged = engine.admit(before.state, event, None, then, (), self.runways)
        self._log(before, logged, stored.sender, stored.received_at)
        early_events.note(self.connection, date, event)

    def _log(
        self, before: Snapshot, logged: LoggedEvent, sender: str, received_at: dt.datetime
    ) -> None:
        date, text = before.head.date, logged.model_dump_json()
        # Folded before the commit, so that the log never holds what cannot be read back.
        state = fold(before.state, [text])
        stored = StoredEvent(state.seq, logged.event.id, text, sender, received_at)
        events.append(self.connection, date, stored)
        after = Snapshot(before.head._replace(seq=state.seq), state, before.standing)
        if entering := after.held_requests - before.held_requests:
            self.refuse_second_entries(date, entering)
            nightly.forget(self.connection, date, entering)
        self.snapshots[date] = after

    def refuse_second_entries(self, date: dt.date, requests: Collection[str]) -> None:
        """Refuse to give the date a patient whom a carry-over has put in another day."""
        for request, other in carried.other_entries(self.connection, date, requests):
            if self._holds(*other):
                raise Conflict(
                    f"{request} is the patient {other.request} of {other.date}, and would be in "
                    "both days. Withdraw that request first. A different patient needs another id"
                )

    def _holds(self, date: dt.date, request: str) -> bool:
        if days.is_seeded(self.connection, date):
            day = self.snapshot(date)
            if request in day.state.requests or request in day.state.cancelled:
                return request in day.held_requests
        return request in bookings.of_date(self.connection, date)


def _first_sending(state: DayState, event: Event) -> LoggedEvent | None:
    try:
        return state.already_logged(event)
    except InputError as error:
        raise Conflict(error.problems[0].message, "id") from None
