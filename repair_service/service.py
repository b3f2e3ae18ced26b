"""The service without its web server: the one place where the parts are wired together."""

import asyncio
import datetime as dt
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from engine import Day, InputError, Problem
from engine.model.airports import KnownRunways
from repair_service.access.authenticator import Authenticator
from repair_service.access.rate_limit import RateLimiter
from repair_service.area import Area, names_airports
from repair_service.clock import Clock
from repair_service.errors import Conflict, NoSuchDay, Unavailable
from repair_service.live.broadcaster import Broadcaster
from repair_service.live.notifier import POLL_S, ChangeNotifier
from repair_service.live.repairer import Repairer
from repair_service.nightly import offers, seeding
from repair_service.nightly.hedging import Hedger
from repair_service.nightly.planning import Planning
from repair_service.operations import logs
from repair_service.operations.metrics import Metrics
from repair_service.settings import Settings
from repair_service.solving.adviser import Adviser
from repair_service.solving.process import SolverProcess
from repair_service.solving.tasks import Repair, logged_repair
from repair_service.solving.worker import WorkerOptions, usable_cores
from repair_service.store import days, events, links, plans
from repair_service.store.days import Head
from repair_service.store.event_log import EventLog
from repair_service.store.opening import open_database
from repair_service.store.plans import StoredPlan
from repair_service.store.snapshots import NotYetPlanned, Snapshot
from repair_service.store.transaction import Transaction
from repair_service.weather.runways import RunwayFile, named_in, read_runways
from repair_service.weather_desk.desk import WeatherDesk
from repair_service.weather_desk.metrics import WeatherMetrics
from repair_service.webhooks.queueing import queue_news
from repair_service.webhooks.sender import Sender

T = TypeVar("T")

_FLUSH_S = 2


class Service:
    def __init__(
        self, settings: Settings, clock: Clock | None = None, repair: Repair = logged_repair
    ) -> None:
        self.settings = settings
        self.clock = clock = clock or Clock.of(settings.clock)
        runways = _known_runways(settings.runways)
        self.database = database = open_database(settings.db)
        self.authenticator = Authenticator(database, settings)
        self.rate_limiter = RateLimiter(settings.max_rate_per_s)
        self.metrics = Metrics(database, list(settings.webhooks))
        self.notifier = ChangeNotifier()
        self.broadcaster = Broadcaster(database, self.notifier, clock, lambda: self.ready)
        self.socket_slots = asyncio.Semaphore(settings.max_sockets)
        self.event_log = EventLog(database, clock, runways)
        self._draining = False

        deadline_s = settings.solver_deadline_s
        options = WorkerOptions(
            time_limit_s=settings.time_limit_s,
            threads=usable_cores(),
            nice=0,
            real_clock=clock.mode == "real",
            quote_errors=settings.log_level == "debug",
        )
        self._solver = SolverProcess("repair", options, deadline_s)
        advising = replace(options, nice=settings.advice_nice)
        self.adviser = Adviser(SolverProcess("advice", advising, deadline_s))
        self.planning = Planning(database, self.event_log, self.adviser, self, clock, settings)
        self.weather = WeatherDesk(self.planning, self.notifier)
        self.metrics.registry.register(WeatherMetrics(database, self.weather))
        self._repairer = Repairer(
            database,
            self.event_log,
            self._solver,
            repair,
            clock,
            self.notifier,
            self.metrics,
            deadline_s + 1,
            self._after_plan,
            partial(queue_news, database, settings),
        )
        self.hedger = Hedger(self.planning, self._repairer.publish_if_latest)
        self._senders = [
            Sender(name, webhook, settings.webhook_timeout_s, database, self.notifier)
            for name, webhook in settings.webhooks.items()
        ]

    @property
    def ready(self) -> bool:
        return self._solver.ready and not self._draining

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Repair and relay plans while the block runs. A service runs once."""
        loop = asyncio.get_running_loop()
        runs = [self._repairer.run, self.broadcaster.run, self.weather.run]
        runs += [partial(self.adviser.keep_warm, self._solver)] if self.settings.warm_advice else []
        runs += [self.weather.poller.run] if self.weather.poller.is_on else []
        runs += [self.hedger.run] if self.settings.hedge else []
        runs += (sender.run for sender in self._senders)
        loops = [asyncio.create_task(_for_ever(run)) for run in runs]
        try:
            with self.database.listening(lambda: loop.call_soon_threadsafe(self.notifier.notify)):
                yield
        finally:
            for task in loops:
                task.cancel()
            await asyncio.wait(loops)
            self._solver.stop()
            self.adviser.stop()
            self.database.close()

    async def seed(self, day: Day, sender: str) -> StoredPlan:
        """Store the day and return its final plan."""
        seeded = await self.transact(lambda write: seeding.seed(write, day, sender))
        logs.info("day seeded", date=day.date, sender=sender)
        return await self.first_plan(seeded)

    async def first_plan(self, seeded: Head) -> StoredPlan:
        """Wait for a final plan of a day just stored, which allows for the days before it."""
        await self._days_before_repaired(seeded.date)
        seq = await self.database.reading(events.last_from, seeded.date, days.PREVIOUS_DAY)
        head = await self._until(
            seeded.date, lambda head: head.repaired_seq >= seq or head.seeding != seeded.seeding
        )
        stored = await self.database.reading(plans.first_final, head, seq)
        if stored is None or head.seeding != seeded.seeding:
            raise Conflict(f"{seeded.date} was seeded again before its plan was made", "date")
        return stored

    async def submit(self, date: dt.date, document: object, sender: str) -> int:
        """Put an event on disk, once however often it is sent, and return its `seq`."""
        append = partial(asyncio.to_thread, self.event_log.append, date, document, sender)
        with self.counting_refusals(date, sender):
            seq = await self._once_planned(append)
        self._accepted(date, seq, sender)
        return seq

    async def transact(self, change: Callable[[Transaction], T]) -> T:
        """Change any number of days, or none. `change` may be run more than once."""
        result, transaction = await self._once_planned(
            partial(self.event_log.writing, lambda transaction: (change(transaction), transaction))
        )
        for appended in transaction.appended:
            self._accepted(*appended)
        return result

    @contextmanager
    def counting_refusals(self, date: dt.date | None, sender: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.metrics.events.labels("rejected").inc()
            logs.info("event rejected", date=date, sender=sender, cause=type(error).__name__)
            raise

    def _accepted(self, date: dt.date, seq: int, sender: str) -> None:
        self.metrics.events.labels("accepted").inc()
        logs.info("event accepted", date=date, seq=seq, sender=sender)

    async def _once_planned(self, write: Callable[[], Awaitable[T]]) -> T:
        """An event is judged against a plan, so a write to a day just seeded waits for one."""
        while True:
            if self._draining:
                raise Unavailable("the service is stopping")
            try:
                result = await write()
            except NotYetPlanned as refusal:
                await self._until(refusal.date, lambda head: head.planned)
            else:
                self.notifier.notify()
                return result

    async def warnings_about(self, date: dt.date, event: object) -> tuple[Problem, ...]:
        """For an event that was accepted, so a lost database is no reason to fail."""
        with suppress(InputError):
            if names_airports(event):
                return Area.of((await self.snapshot(date)).state.day).warnings(event)
        return ()

    async def snapshot(self, date: dt.date) -> Snapshot:
        return await self.database.reading(self.event_log.snapshot, date)

    async def settled(self, date: dt.date) -> Snapshot:
        """The day after any repair that is due, which would make an earlier answer stale."""
        snapshot = await links.up_to_date(self.event_log, date)
        if not snapshot.head.behind:
            return snapshot
        self.notifier.notify()
        # While the repair keeps failing, one must still be able to preview a retraction.
        with suppress(Unavailable):
            await self.repaired(snapshot.head)
        return await self.snapshot(date)

    async def ask(self, snapshot: Snapshot, question: Callable[..., str], *details: object) -> str:
        """The answer to one of the questions in `solving.tasks`, as JSON."""
        task = partial(question, *details, snapshot.require_plan().text, self.clock.now())
        return await self.adviser.ask(snapshot, task)

    def runways_named_in(self, document: object) -> KnownRunways:
        return named_in(document, self.event_log.runways)

    async def fetch_forecasts(self, airports: Iterable[str]) -> None:
        await self.weather.poller.fetch_forecasts(airports)

    async def repaired(self, due: Head) -> None:
        """Wait for a final plan that includes the day's events so far."""
        await self._until(due.date, lambda head: head.has_repaired(due))

    async def _days_before_repaired(self, date: dt.date) -> None:
        """Wait for the repairs that are due on earlier days, and for those that they set off."""
        reached = dt.date.min
        while True:
            behind = await self.database.reading(days.heads_behind)
            due = next((head for head in behind if reached < head.date < date), None)
            if due is None:
                return
            with suppress(Unavailable, NoSuchDay):
                await self.repaired(due)
            reached = due.date

    async def drain(self) -> None:
        """Refuse new input, finish the repairs that are due, and send their plans to clients."""
        self._draining = True
        self.notifier.notify()
        with suppress(InputError, TimeoutError):
            async with asyncio.timeout(self.settings.solver_deadline_s):
                for due in await self.database.reading(days.heads_behind):
                    await self._until_repaired(due)
        with suppress(InputError, TimeoutError):
            async with asyncio.timeout(_FLUSH_S):
                await self.broadcaster.flush()

    def _after_plan(self, transaction: Transaction, date: dt.date) -> None:
        links.link(transaction, date)
        offers.update(transaction, self.planning, date)

    async def _until_repaired(self, due: Head) -> None:
        with suppress(Unavailable):
            await self._until(
                due.date, lambda head: head.has_repaired(due) or not self._solver.ready
            )

    async def _until(self, date: dt.date, reached: Callable[[Head], bool]) -> Head:
        """Wait on the repairer, which may be another replica's."""
        wakeups = self.notifier.wakeups()
        while True:
            await anext(wakeups)
            head = await self.database.reading(days.head, date)
            if reached(head):
                return head
            if head.failed_seq is not None:
                raise Unavailable(f"the solver keeps failing on {date}: see the service's log")


def _known_runways(path: Path | None) -> KnownRunways:
    file = read_runways(path) if path else RunwayFile({})
    for problem in file.problems:
        logs.warning("runway not read", problem=str(problem))
    return file.runways


async def _for_ever(loop: Callable[[], Awaitable[None]]) -> None:
    """Restart a loop that fails, or the service would accept events and never repair for them."""
    while True:
        try:
            await loop()
        except Exception:
            logs.exception("loop restarted")
            await asyncio.sleep(POLL_S)
