"""Hedging the days that the nightly job has planned.

The plain plan is published first, as always. Hedges are then chosen in processes of low
priority, with no lock on the day, and published as its next version. So no repair waits for them.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

from sqlalchemy import Connection

from engine import Budget, InputError
from engine.model.plan import Hedge
from engine.risk.choice import TIME_LIMIT_S, choose_hedges
from engine.risk.racing import MOST_TASKS
from engine.state.flown.history import History, clock_reading
from repair_service.nightly.draft import local_now
from repair_service.nightly.planning import Planning
from repair_service.operations import logs
from repair_service.solving.pool import background_pool
from repair_service.solving.tasks import hedged_plan
from repair_service.solving.worker import usable_cores
from repair_service.store import days, nightly
from repair_service.store.days import Head
from repair_service.store.snapshots import Snapshot

_SEED = 1
_ATTEMPTS = 5
"""To publish, while events keep overtaking the hedged plan."""
_DEADLINE_S = 600


@dataclass
class Hedger:
    planning: Planning
    publish: Callable[[Head, str], Awaitable[bool]]
    _tried: set[str] = field(default_factory=set, init=False)
    """Seedings. A day that is planned again, as for a late booking, is hedged again."""

    async def run(self) -> None:
        while True:
            try:
                await self.hedge_what_is_due()
            except InputError as error:
                logs.warning("hedging put off", cause=type(error).__name__)
            await asyncio.sleep(self.planning.settings.nightly_poll_s)

    async def hedge_what_is_due(self) -> None:
        planned = await self.planning.database.reading(self._planned_by_the_job)
        self._tried &= {head.seeding for head in planned}
        for head in (head for head in planned if head.seeding not in self._tried):
            async with self.planning.database.exclusive("hedging", _DEADLINE_S + 1) as won:
                if won:
                    snapshot = await self.planning.live.settled(head.date)
                    self._tried.add(snapshot.head.seeding)
                    await self._hedge_or_log(snapshot)

    def _planned_by_the_job(self, connection: Connection) -> list[Head]:
        heads = days.heads_from(connection, local_now(connection, self.planning).date())
        return [head for head in heads if head.planned and nightly.run_of(connection, head.date)]

    async def _hedge_or_log(self, snapshot: Snapshot) -> None:
        processes = min(usable_cores(), MOST_TASKS)
        try:
            if self._may_be_hedged(snapshot):
                with background_pool(processes, self.planning.settings.advice_nice) as pool:
                    async with asyncio.timeout(_DEADLINE_S):
                        await self._hedge(snapshot, pool)
        except Exception:
            logs.exception("day not hedged", date=snapshot.head.date)

    def _may_be_hedged(self, snapshot: Snapshot) -> bool:
        """Once an aircraft has left, the crews are owed a plan that changes only for a cause."""
        state, plan = snapshot.state, snapshot.require_plan().plan
        history = History(state, plan, clock_reading(state, plan, self.planning.clock.now()))
        return not (plan.hedges or any(history.flown.values()))

    async def _hedge(self, snapshot: Snapshot, pool: Executor) -> None:
        settings, head = self.planning.settings, snapshot.head
        choice = await asyncio.to_thread(
            choose_hedges,
            snapshot.state,
            settings.spread,
            _SEED,
            Budget(TIME_LIMIT_S, time.time),
            settings.time_limit_s,
            pool.map,
            snapshot.require_plan().plan,
            self.planning.clock.now(),
        )
        published = bool(choice.hedges) and await self._published(head, choice.hedges, pool)
        facts = {"hedges": len(choice.hedges), "cut_short": choice.cut_short}
        logs.info("hedging done", date=head.date, published=published, **facts)

    async def _published(self, seeded: Head, hedges: tuple[Hedge, ...], pool: Executor) -> bool:
        """As a repair of the latest plan, which may have moved on while the hedges were chosen."""
        planning = self.planning
        for _ in range(_ATTEMPTS):
            latest = await planning.live.settled(seeded.date)
            if latest.head.seeding != seeded.seeding or not self._may_be_hedged(latest):
                break
            standing, limit_s = latest.require_plan().text, planning.settings.time_limit_s
            task = partial(
                hedged_plan, hedges, standing, planning.clock.now(), latest.state, limit_s
            )
            if await self.publish(latest.head, await asyncio.wrap_future(pool.submit(task))):
                return True
        return False
