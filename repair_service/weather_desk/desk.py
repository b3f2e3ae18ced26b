"""The weather as the API offers it: showing it, taking reports, and deciding on proposals."""

import asyncio
import datetime as dt
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Literal

from sqlalchemy import Connection

from engine.model.calendar import minute
from repair_service.clock import DAY
from repair_service.errors import Conflict, Unavailable
from repair_service.live.notifier import ChangeNotifier
from repair_service.nightly.planning import Planning
from repair_service.operations import logs
from repair_service.store import days, weather, weather_changes
from repair_service.store.snapshots import Snapshot
from repair_service.store.transaction import Transaction
from repair_service.store.weather_changes import Asked
from repair_service.weather.answers import DayWeather, ReportsReceived, WeatherProposal
from repair_service.weather.board import airport_conditions, winds_in_hand
from repair_service.weather.changes import Change
from repair_service.weather.outlook import basis_of
from repair_service.weather.proposals import pressing_first, proposed
from repair_service.weather.sequence import unused
from repair_service.weather_desk.intake import read_posted
from repair_service.weather_desk.polling import Poller
from repair_service.webhooks.payloads import urgent_weather
from repair_service.webhooks.queueing import queue

Decision = Literal["accept", "dismiss"]

_MOST_PROBLEMS = 100
_REST_S = 0.25
"""Between looks at the days, so that a burst of events is not slowed by one look for each."""


class WeatherDesk:
    def __init__(self, planning: Planning, notifier: ChangeNotifier) -> None:
        self.poller = Poller(planning)
        self._planning = planning
        self._notifier = notifier
        self._automatic = planning.settings.weather_apply == "automatic"
        self._asked: dict[dt.date, tuple[object, Asked]] = {}

    async def of_day(self, date: dt.date) -> DayWeather:
        return await self._planning.database.reading(self._of_day, date)

    async def receive(self, date: dt.date, data: bytes, sender: str) -> ReportsReceived:
        day = (await self._planning.live.snapshot(date)).state.day
        reading = await read_posted(data, day, self._planning.clock.now())
        new = await self._planning.live.transact(
            lambda write: weather.add(write.connection, [*reading.reports, *reading.winds], sender)
        )
        logs.info("weather received", read=reading.count, new=new, sender=sender)
        await self._act(date)
        problems = [*reading.problems, *unused(day, reading)][:_MOST_PROBLEMS]
        return ReportsReceived(
            read=reading.count, new=new, problems=tuple(problems), weather=await self.of_day(date)
        )

    async def decide(
        self, date: dt.date, ids: Sequence[str], decision: Decision, sender: str
    ) -> DayWeather:
        await self._planning.live.transact(partial(self._decide, date, ids, decision, sender))
        return await self.of_day(date)

    async def run(self) -> None:
        """Proposals also come of a new aircraft, a new plan and the passing of time."""
        async for _ in self._notifier.wakeups():
            with suppress(Unavailable):
                await self._act(None)
            await asyncio.sleep(_REST_S)

    def waiting(self, connection: Connection, date: dt.date | None) -> list[WeatherProposal]:
        """On the days around the date, or else around the present."""
        found = []
        for day in self._days_around(connection, date):
            asked = self._asked_of(connection, day)
            plan = day.standing.plan if day.standing and asked.changes else None
            found += [proposed(each, day.state.day, plan, asked.now) for each in asked.changes]
        return sorted(found, key=pressing_first)

    def _of_day(self, connection: Connection, date: dt.date) -> DayWeather:
        snapshot = self._planning.event_log.snapshot(connection, date)
        day, (outlook, now, _) = snapshot.state.day, self._asked_of(connection, snapshot)
        waiting = self.waiting(connection, date)
        return DayWeather(
            revision=weather.revision(connection),
            now=day.calendar.moment(now),
            automatic=self._automatic,
            feed=self.poller.state(connection),
            airports=tuple(airport_conditions(day, outlook, now)),
            winds=winds_in_hand(day, outlook, now),
            proposals=tuple(each for each in waiting if each.date == date or each.urgent),
        )

    def _days_around(self, connection: Connection, date: dt.date | None) -> list[Snapshot]:
        if not weather.revision(connection):
            return []
        if date:
            dates = [date + step * DAY for step in (-1, 0, 1)]
        elif now := self._planning.clock.now():
            # A day's own date may be a day either side of that in UTC.
            dates = [now.astimezone(dt.UTC).date() + step * DAY for step in range(-2, 3)]
        else:
            dates = weather.latest_dates(connection)
        heads = days.heads(connection, dates)
        return [self._planning.event_log.snapshot(connection, head.date) for head in heads]

    def _asked_of(self, connection: Connection, day: Snapshot) -> Asked:
        """Every console asks after every plan, so the answer is kept while it holds."""
        now = self._planning.clock.now()
        time = minute(now) if now else day.state.latest_at
        key = day.head.seeding, basis_of(day.state), weather.revision(connection), time
        kept_for, asked = self._asked.get(day.head.date, (None, None))
        if asked is None or kept_for != key:
            asked = weather_changes.asked_of(connection, day, now)
            near = {d: a for d, a in self._asked.items() if abs(d - day.head.date) < 5 * DAY}
            self._asked = near | {day.head.date: (key, asked)}
        return asked

    def _decide(
        self,
        date: dt.date,
        ids: Iterable[str],
        decision: Decision,
        sender: str,
        transaction: Transaction,
    ) -> None:
        """One report is decided once, for all the days that it reaches."""
        connection = transaction.connection
        transaction.snapshot(date)
        around = self._days_around(connection, date)
        now = self._planning.clock.now()
        asked = [(day, weather_changes.asked_of(connection, day, now)) for day in around]
        changes = {change.id: change for _, own in asked for change in own.changes}
        done = {id for day in around for id in weather.noted(connection, day.head.date, decision)}
        if gone := [id for id in ids if id not in changes and id not in done]:
            message = f'"{gone[0]}" is no longer proposed. Look at the weather again'
            raise Conflict(message, "proposals")
        chosen = {_subject(changes[id]) for id in ids if id in changes}
        for day, own in asked:
            for change in (each for each in own.changes if _subject(each) in chosen):
                if decision == "accept":
                    early = sender == weather.SENDER or own.now < day.state.day.calendar.midnight
                    weather_changes.apply(transaction, day, change, own.now, sender, early)
                weather.note(connection, day.head.date, change.id, decision, sender)

    async def _act(self, date: dt.date | None) -> None:
        """Apply what is waiting if that is the setting, and otherwise announce what is urgent."""
        database, live = self._planning.database, self._planning.live
        waiting = await database.reading(self.waiting, date)
        for own_date in sorted({each.date for each in waiting}) if self._automatic else ():
            ids = [each.id for each in waiting if each.date == own_date]
            # Another replica, or a person, may have got there first.
            with suppress(Conflict):
                await live.transact(partial(self._decide, own_date, ids, "accept", weather.SENDER))
        for urgent in (each for each in waiting if each.urgent and not self._automatic):
            if urgent.id not in await database.reading(weather.noted, urgent.date, "announce"):
                await live.transact(partial(self._announce, urgent))

    def _announce(self, proposal: WeatherProposal, transaction: Transaction) -> None:
        connection, date = transaction.connection, proposal.date
        if proposal.id not in weather.noted(connection, date, "announce"):
            weather.note(connection, date, proposal.id, "announce", weather.SENDER)
            logs.info("urgent weather proposal", date=date, airport=proposal.airport)
            news = [urgent_weather(proposal)]
            queue(self._planning.database, self._planning.settings, connection, date, news)


def _subject(change: Change) -> tuple[str, str]:
    return change.kind, change.raw
