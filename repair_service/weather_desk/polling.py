"""Polling the feed, when the operator has set its address.

The scheduler only ticks. When a round is due is stored, so that neither a restart nor a second
replica asks the feed more often than it allows.
"""

import asyncio
import datetime as dt
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import Connection

from engine import InputError
from engine.model.atlas import built_in_airports
from engine.model.weather import Source
from repair_service.clock import DAY
from repair_service.errors import Unavailable
from repair_service.http_client import client_to
from repair_service.nightly.draft import draft, local_now
from repair_service.nightly.planning import Planning
from repair_service.operations import logs
from repair_service.store import days, weather
from repair_service.store.transaction import Transaction
from repair_service.ticks import every
from repair_service.weather.answers import FeedState
from repair_service.weather.closures import SOURCES
from repair_service.weather_desk import feed
from repair_service.weather_desk.feed import STATIONS_AT_ONCE, Answer

SENDER = "(feed)"

_TICK_S = 10
_BETWEEN_BATCHES_S = 60
"""The feed asks that none of its routes be called more than once a minute."""
_ROUNDS_MISSED = 3


@dataclass(frozen=True)
class Poller:
    planning: Planning

    @property
    def _url(self) -> str | None:
        """Live reports mean nothing to a clock that events drive."""
        url, clock = self.planning.settings.weather_url, self.planning.clock
        return url.get_secret_value() if url and clock.mode == "real" else None

    @property
    def is_on(self) -> bool:
        return self._url is not None

    async def run(self) -> None:
        await every(_TICK_S, self.poll_if_due)

    async def poll_if_due(self) -> None:
        with suppress(Unavailable):
            record = await self.planning.database.reading(weather.feed)
            if self._is_due(record) and await self.planning.live.transact(self._claim):
                stations = await self.planning.database.reading(self._stations)
                await self._poll(SOURCES, stations)

    async def fetch_forecasts(self, airports: Iterable[str]) -> None:
        """Before a day is planned: for the airports that no recent round has asked for."""
        if self.is_on:
            record = await self.planning.database.reading(weather.feed)
            usual = set(await self.planning.database.reading(self._stations))
            new, is_recent = _stations_of(airports) - usual, self._is_recent(record)
            lacking = sorted(new if is_recent else new | usual)[:STATIONS_AT_ONCE]
            if lacking and (self._is_due(record) or not record.error):
                await self._poll(["taf"], lacking)

    def state(self, connection: Connection) -> FeedState:
        if not self.is_on:
            given = self.planning.settings.weather_url is not None
            return FeedState(state="off", message="It is not polled under this clock." * given)
        record = weather.feed(connection)
        shown = FeedState(
            state="ok", checked_at=record.checked_at, succeeded_at=record.succeeded_at
        )
        if record.checked_at is None:
            change = {"state": "waiting"}
        elif record.error:
            change = {"state": "failing", "message": f"The weather feed {record.error}."}
        elif not self._is_recent(record):
            change = {"state": "failing", "message": "The weather feed is not being polled."}
        else:
            slow = {"state": "slow", "message": "The weather feed is slow to answer."}
            change = slow if record.slow else {}
        return shown.model_copy(update=change)

    @property
    def _interval(self) -> dt.timedelta:
        return dt.timedelta(seconds=self.planning.settings.weather_poll_s)

    def _now(self) -> dt.datetime:
        now = self.planning.clock.now()
        assert now, "the feed is polled only on the real clock"
        return now

    def _is_recent(self, record: weather.FeedRecord) -> bool:
        last = record.checked_at
        return last is not None and abs(self._now() - last) <= _ROUNDS_MISSED * self._interval

    def _is_due(self, record: weather.FeedRecord) -> bool:
        """A time that is days ahead was stored by a clock that has since been put right."""
        return record.next_at is None or not self._now() < record.next_at < self._now() + DAY

    def _claim(self, transaction: Transaction) -> bool:
        if due := self._is_due(weather.feed(transaction.connection)):
            weather.record_feed(transaction.connection, next_at=self._now() + self._interval)
        return due

    def _stations(self, connection: Connection) -> list[str]:
        """Of the days around the present, and of those that today and tomorrow would be."""
        today = local_now(connection, self.planning).date()
        codes: list[str] = []
        for head in days.heads(connection, [today - DAY, today, today + DAY]):
            day = self.planning.event_log.snapshot(connection, head.date).state.day
            codes += (airport.code for airport in day.airports)
        for date in (today, today + DAY):
            with suppress(InputError):
                document = draft(connection, self.planning, date)
                codes += (airport["code"] for airport in document["airports"])
                codes += (r[end] for r in document["requests"] for end in ("origin", "destination"))
        return sorted(_stations_of(codes))

    async def _poll(self, kinds: Sequence[Source], stations: Sequence[str]) -> None:
        answers: list[Answer] = []
        for first in range(0, len(stations), STATIONS_AT_ONCE):
            if first:
                await self._hold_off(self._interval + dt.timedelta(seconds=_BETWEEN_BATCHES_S))
                await asyncio.sleep(_BETWEEN_BATCHES_S)
            for kind in kinds:
                answers.append(await self._ask(kind, stations[first : first + STATIONS_AT_ONCE]))
                await self._write(lambda write: weather.add(write, answers[-1].reports, SENDER))
                if answers[-1].pause:
                    await self._hold_off(max(answers[-1].pause, self._interval))
                    return await self._record(answers)
        return await self._record(answers)

    async def _ask(self, kind: Source, stations: Sequence[str]) -> Answer:
        url, timeout_s = str(self._url), self.planning.settings.weather_timeout_s
        async with await asyncio.to_thread(client_to, url) as client:
            return await feed.ask(client, url, kind, stations, self._now(), timeout_s)

    async def _hold_off(self, pause: dt.timedelta) -> None:
        await self._write(lambda write: weather.record_feed(write, next_at=self._now() + pause))

    async def _record(self, answers: Sequence[Answer]) -> None:
        error = next((answer.error for answer in answers if answer.error), None)
        fields = {"checked_at": self._now(), "error": error, "slow": any(a.slow for a in answers)}
        if error:
            logs.warning("weather feed failed", error=error)
        elif answers:
            fields["succeeded_at"] = self._now()
        await self._write(lambda write: weather.record_feed(write, **fields))

    async def _write(self, change: Callable[[Connection], object]) -> None:
        await self.planning.live.transact(lambda transaction: change(transaction.connection))


def _stations_of(airports: Iterable[str]) -> set[str]:
    """A day's own airstrip has no station, and its code is nothing to send outside."""
    known = (built_in_airports().get(code) for code in airports)
    return {each.icao for each in known if each and re.fullmatch(r"[A-Z][A-Z0-9]{3}", each.icao)}
