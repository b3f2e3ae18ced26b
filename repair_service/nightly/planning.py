"""All that planning ahead depends on. `service.py` supplies it."""

import datetime as dt
from dataclasses import dataclass
from typing import Protocol

from repair_service.clock import Clock
from repair_service.live.notifier import ChangeNotifier
from repair_service.settings import Settings
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.event_log import Snapshot
from repair_service.store.plans import StoredPlan


class LiveDays(Protocol):
    """What planning may ask of the live loop."""

    async def snapshot(self, date: dt.date) -> Snapshot: ...

    async def submit(self, date: dt.date, document: object, sender: str) -> int: ...

    async def first_plan(self, seeded: Head) -> StoredPlan: ...


@dataclass(frozen=True)
class Planning:
    database: Database
    """Planning opens its own transactions, so that one can span several tables and dates."""
    notifier: ChangeNotifier
    """To be notified after a commit that leaves a day in need of repair."""
    live: LiveDays
    clock: Clock
    settings: Settings
