"""The loop that repairs every day whose plan lacks an event, or an alarm that is now due."""

import datetime as dt
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from engine import InputError, Plan
from engine.model.plan import Alert
from repair_service.clock import Clock
from repair_service.errors import Conflict, NotFound, Unavailable
from repair_service.live.alarm_times import AlarmTimes
from repair_service.live.notifier import ChangeNotifier
from repair_service.operations import logs
from repair_service.operations.metrics import Metrics
from repair_service.solving.process import SolverFailed, SolverProcess
from repair_service.solving.tasks import Repair, next_plan
from repair_service.store import days, events, links, plans
from repair_service.store.database import Database
from repair_service.store.days import Head
from repair_service.store.event_log import EventLog
from repair_service.store.plans import StoredPlan
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction

ATTEMPTS = 3
"""After this many failures in a row, the plan is marked as behind and attempts slow down."""
_LONGEST_PAUSE_S = 300


class _AfterPlanFailed(Exception):
    """`after_plan` failed, and not because the database did."""


@dataclass(frozen=True)
class _Backoff:
    seq: int
    failures: int
    retry_at: float


@dataclass
class Repairer:
    database: Database
    event_log: EventLog
    solver: SolverProcess
    repair: Repair
    clock: Clock
    notifier: ChangeNotifier
    metrics: Metrics
    hold_s: float
    after_plan: Callable[[Transaction, dt.date], None]
    """What a final plan sets off. It is committed with the plan, so that neither can be lost."""
    announce: Callable[[Connection, Plan], None]
    """The last step of each transaction that stores a plan."""

    def __post_init__(self) -> None:
        self._backoffs: dict[str, _Backoff] = {}
        self._alarm_times = AlarmTimes(self.clock)

    async def run(self) -> None:
        async for _ in self.notifier.wakeups():
            try:
                await self.solver.start()
            except SolverFailed as error:
                logs.warning("solver did not start", error=str(error))
            try:
                stale = await self.database.reading(self._stale_heads)
            except Unavailable:
                continue
            waiting = {head.seeding for head in stale}
            self._backoffs = {key: s for key, s in self._backoffs.items() if key in waiting}
            due = [head for head in stale if self._due(head)]
            for head in (head for head in due if head.repaired_seq >= 0):
                await self._take_turn(head.date)
            # One new day is planned in each round, so that events never wait for several.
            for head in (head for head in due if head.repaired_seq < 0):
                if await self._take_turn(head.date):
                    break

    async def publish_if_latest(self, head: Head, text: str) -> bool:
        """Publish a plan that was made elsewhere, unless the day has moved on from `head`."""
        stored = StoredPlan(text)

        def publish(transaction: Transaction) -> bool:
            # A day that is behind has a repair under way, which this plan would overtake.
            if head.behind or days.head(transaction.connection, head.date, lock=True) != head:
                return False
            plans.publish(transaction.connection, head.seeding, stored)
            self.after_plan(transaction, head.date)
            self.announce(transaction.connection, stored.plan)
            return True

        published = await self.event_log.writing(publish)
        self.notifier.notify()
        return published

    def _stale_heads(self, connection: Connection) -> list[Head]:
        return days.heads_behind(connection) + self._alarm_times.heads_due(connection)

    def _due(self, head: Head) -> bool:
        backoff = self._backoffs.get(head.seeding)
        return backoff is None or backoff.seq != head.seq or backoff.retry_at <= time.monotonic()

    async def _take_turn(self, date: dt.date) -> bool:
        """Repair the day unless another replica is at it, and say whether this one did."""
        try:
            async with self.database.exclusive(f"repair {date}", self.hold_s) as won:
                if won:
                    snapshot = await self._snapshot(date)
                    if snapshot.head.behind or self._alarm_times.is_due(snapshot):
                        await self._repair(snapshot)
                        return True
        except (Conflict, NotFound):
            logs.info("repair overtaken", date=date)
        except Unavailable as error:
            logs.warning("plan not stored", date=date, error=str(error))
        except Exception:
            logs.exception("day not repaired", date=date)
        return False

    async def _snapshot(self, date: dt.date) -> Snapshot:
        try:
            return await links.up_to_date(self.event_log, date)
        except (NotFound, Unavailable):
            raise
        except Exception:
            logs.exception("next day not read", date=date)
            return await self.database.reading(self.event_log.snapshot, date)

    async def _repair(self, snapshot: Snapshot) -> None:
        head, began = snapshot.head, time.monotonic()
        standing = snapshot.standing.text if snapshot.standing else None
        task = partial(next_plan, self.repair, standing, head.version, self.clock.now())

        async def publish_ahead(text: str) -> None:
            # The solver's final reply must still be read. Storing that will report the refusal.
            with suppress(InputError):
                await self._publish(head, text)

        try:
            text = await self.solver.ask(snapshot, task, publish_ahead)
        except (SolverFailed, InputError) as error:
            await self._note_failure(head, error)
            return
        plan = await self._publish(head, text)
        self._backoffs.pop(head.seeding, None)
        seconds = time.monotonic() - began
        self.metrics.repair_seconds.observe(seconds)
        self.metrics.solver_failures.inc(plan.fallback)
        facts = plan.model_dump(include={"date", "version", "seq"})
        logs.info("plan published", **facts, status=plan.solve.status, seconds=round(seconds, 4))

    async def _publish(self, head: Head, text: str) -> Plan:
        stored = StoredPlan(text)

        def publish_alone(connection: Connection) -> None:
            plans.publish(connection, head.seeding, stored)
            self.announce(connection, stored.plan)

        def publish(transaction: Transaction) -> None:
            plans.publish(transaction.connection, head.seeding, stored)
            if stored.plan.final:
                try:
                    self.after_plan(transaction, head.date)
                except DBAPIError:
                    raise
                except Exception as fault:
                    logs.exception("plan not passed on", date=head.date)
                    raise _AfterPlanFailed from fault
            self.announce(transaction.connection, stored.plan)

        try:
            await self.event_log.writing(publish)
        except _AfterPlanFailed:
            # Crews need this plan, whatever is wrong with another day.
            self.metrics.solver_failures.inc()
            await self.database.writing(publish_alone)
        self.notifier.notify()
        return stored.plan

    async def _note_failure(self, head: Head, error: Exception) -> None:
        last = self._backoffs.get(head.seeding)
        failures = last.failures + 1 if last else 1
        pause_s = min(2**failures, _LONGEST_PAUSE_S) if failures >= ATTEMPTS else 0
        self._backoffs[head.seeding] = _Backoff(head.seq, failures, time.monotonic() + pause_s)
        self.metrics.solver_failures.inc()
        cause = str(error) if isinstance(error, SolverFailed) else type(error).__name__
        logs.warning("repair failed", date=head.date, seq=head.seq, error=cause)
        if failures >= ATTEMPTS:
            await self.database.writing(_mark_behind, head, self.announce)
        self.notifier.notify()


def _mark_behind(
    connection: Connection, tried: Head, announce: Callable[[Connection, Plan], None]
) -> None:
    """Publish the last plan again, saying which events it leaves out."""
    head = days.head(connection, tried.date, lock=True)
    if head.seeding != tried.seeding or tried.seq in (head.repaired_seq, head.failed_seq):
        return
    days.move_head(connection, head.date, failed_seq=tried.seq)
    if not head.planned:
        return
    plan = plans.latest(connection, head).plan
    left_out = events.after(connection, head.date, min(plan.seq, tried.seq - 1))
    if left_out:
        message = (
            f'The repair after event "{left_out[0].id}" (seq {left_out[0].seq}) keeps failing, so '
            "this plan may not allow for it or any later event. Retract the event that causes it."
        )
        alerts = (
            Alert(kind="behind", message=message),
            *(a for a in plan.alerts if a.kind != "behind"),
        )
        marked = plan.model_copy(update={"behind": True, "alerts": alerts})
        stored = plans.renumbered(marked, head.version + 1)
        plans.add(connection, stored)
        announce(connection, stored.plan)
