"""All that planning ahead depends on. `service.py` supplies it."""

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from repair_service.clock import Clock
from repair_service.settings import Settings
from repair_service.solving.adviser import Adviser
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.event_log import EventLog
from repair_service.store.plans import StoredPlan
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction

T = TypeVar("T")


class LiveDays(Protocol):
    """What planning may ask of the live loop."""

    async def snapshot(self, date: dt.date) -> Snapshot: ...

    async def settled(self, date: dt.date) -> Snapshot: ...

    async def transact(self, change: Callable[[Transaction], T]) -> T: ...

    async def first_plan(self, seeded: Head) -> StoredPlan: ...

    async def fetch_forecasts(self, airports: Iterable[str]) -> None: ...


@dataclass(frozen=True)
class Planning:
    database: Database
    event_log: EventLog
    adviser: Adviser
    live: LiveDays
    clock: Clock
    settings: Settings
