"""A day at one moment: its head, the state that its log folds to, and its standing plan."""

import datetime as dt
from collections.abc import Iterable, Set
from dataclasses import dataclass
from functools import reduce

from sqlalchemy import Connection

import engine
from engine import DayState, LoggedEvent
from engine.model.plan import Route
from repair_service.clock import Clock
from repair_service.errors import Unavailable
from repair_service.store import days, events, plans
from repair_service.store.days import Head
from repair_service.store.plans import StoredPlan


class NotYetPlanned(Unavailable):
    def __init__(self, date: dt.date) -> None:
        super().__init__(f"{date} has no plan yet", "date")
        self.date = date


@dataclass(frozen=True)
class Snapshot:
    head: Head
    state: DayState
    standing: StoredPlan | None

    @property
    def routes(self) -> tuple[Route, ...]:
        """The standing plan's, or none before the first plan."""
        return self.standing.plan.routes if self.standing else ()

    @property
    def held_requests(self) -> Set[str]:
        """Those that the day has flown or may yet fly."""
        return self.state.requests.keys() - self.state.carried_over.keys()

    def require_plan(self) -> StoredPlan:
        if self.standing is None:
            raise NotYetPlanned(self.head.date)
        return self.standing


def catch_up(connection: Connection, known: Snapshot | None, head: Head, clock: Clock) -> Snapshot:
    if known is None or known.head.seeding != head.seeding or known.head.seq > head.seq:
        day = days.seeded(connection, head)
        known = Snapshot(head, engine.open_day(day, clock.mode == "real"), None)
    state, standing = known.state, known.standing
    if state.seq < head.seq:
        state = fold(state, (e.logged for e in events.after(connection, head.date, state.seq)))
    if head.planned and (standing is None or known.head.version != head.version):
        standing = plans.latest(connection, head)
    return Snapshot(head, state, standing)


def fold(state: DayState, log: Iterable[str]) -> DayState:
    return reduce(engine.apply, map(LoggedEvent.model_validate_json, log), state)
