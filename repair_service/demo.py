"""The sample day under way on a fast clock, with a dispatcher who reports its disruptions."""

import asyncio
import datetime as dt
from collections.abc import AsyncIterator
from dataclasses import dataclass

import engine
from engine import Event, InputError, Plan
from repair_service import samples
from repair_service.client import Client
from repair_service.clock import Clock
from repair_service.files import decode_events, decode_json
from repair_service.nightly.draft import keep_as_defaults
from repair_service.service import Service

_PLANNED_AT, _JOINED_AT = "05:00", "09:00"


@dataclass(frozen=True)
class Disruption:
    event: Event
    outcome: Plan | InputError
    """A visitor's own events can make a scripted one impossible."""


class Demo:
    def __init__(self, speed: float) -> None:
        self.day = engine.parse_day(decode_json(samples.DAY.read_bytes()))
        self._speed = speed
        self._running: Clock | None = None
        self.clock = Clock("real", self._now, speed)

    async def open(self, service: Service) -> Plan:
        """Plan the day before dawn, then join it with aircraft in the air."""
        await keep_as_defaults(service.planning, self.day, "demo")
        stored = await service.seed(self.day, "demo")
        self._running = Clock.fast(self.day.calendar.read(_JOINED_AT), self._speed)
        return stored.plan

    async def disruptions(self, url: str, token: str) -> AsyncIterator[Disruption]:
        """Send each sample event over the websocket when its time comes."""

        def report(document: dict[str, object]) -> Plan | InputError:
            with Client(url, self.day.date, token) as client:
                try:
                    return client.plan_after(client.send(document))
                except InputError as refusal:
                    return refusal

        for _, document in decode_events(samples.EVENTS.read_bytes()):
            event = engine.parse_event(document, self.day)
            while event.at and (wait := event.at - self._now()) > dt.timedelta():
                await asyncio.sleep(wait.total_seconds() / self._speed)
            yield Disruption(event, await asyncio.to_thread(report, document))

    def _now(self) -> dt.datetime:
        """The clock stands still until the day is planned, however long compilation takes."""
        now = self._running.now() if self._running else None
        return now or self.day.calendar.read(_PLANNED_AT)
