"""The sample day under way on a fast clock, with a dispatcher and crews who report on it."""

import asyncio
import datetime as dt
from collections.abc import AsyncIterator, Iterator
from contextlib import suppress
from dataclasses import dataclass

import engine
from engine import Event, InputError, Plan
from engine.model.events import AirportReopened, WeatherDelay, WindChanged
from engine.model.plan import Route
from repair_service import samples
from repair_service.access import tokens
from repair_service.client import Client
from repair_service.clock import Clock
from repair_service.decoding import decode_events, decode_json
from repair_service.nightly.draft import keep_as_defaults
from repair_service.samples.weather import issues
from repair_service.service import Service
from repair_service.weather.answers import WeatherProposal

_PLANNED_AT, _JOINED_AT = "05:00", "09:00"
LINKED_AIRCRAFT = "YXL-1"
"""The visitor reports for it."""
_REPORTING = ("YQT-1", "YQT-2", "YTS-1", "YTS-2", "YAM-1")
"""The other aircraft's legs are only assumed."""
_SILENT, _SILENT_FROM, _SILENT_UNTIL = "YTS-1", "08:45", "10:00"
"""A crew that is out of contact for long enough to become overdue."""
_TOLD_AFTER = dt.timedelta(minutes=20)
_REPORT_EVERY = dt.timedelta(minutes=5)
_WEATHER_EVERY = dt.timedelta(minutes=2)
_ACCEPTED_AFTER, _IF_AIRBORNE = dt.timedelta(minutes=20), dt.timedelta(minutes=4)
"""The visitor has this long to decide on a weather proposal."""
_FROM_REPORTS = (WeatherDelay, AirportReopened, WindChanged)
"""The sample has these as events, for a replay. Here they follow from weather reports."""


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
        self._untold_since: dict[tuple[str | None, str | None], dt.datetime] = {}
        self.clock = Clock("real", self._now, speed)

    async def open(self, service: Service) -> Plan:
        """Plan the day before dawn and tell everyone, then join it with aircraft in the air."""
        await keep_as_defaults(service.planning, self.day, "demo")
        stored = await service.seed(self.day, "demo")
        told = {"id": "sample-told", "type": "told", "version": stored.plan.version}
        await service.submit(self.day.date, told, "demo")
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
            if isinstance(event, _FROM_REPORTS):
                continue
            while event.at and (wait := event.at - self._now()) > dt.timedelta():
                await asyncio.sleep(wait.total_seconds() / self._speed)
            yield Disruption(event, await asyncio.to_thread(report, document))

    async def weather(self, service: Service) -> AsyncIterator[WeatherProposal]:
        """Post each report when it is issued, and accept what the visitor leaves undecided."""
        date, unsent = self.day.date, issues()
        while unsent:
            now = self._now()
            if due := [issue.text for issue in unsent if issue.at <= now]:
                unsent = unsent[len(due) :]
                await service.weather.receive(date, "\n".join(due).encode(), "demo")
            for proposal in (await service.weather.of_day(date)).proposals:
                airborne = any(leg.airborne for leg in proposal.legs)
                if now - proposal.issued >= (_IF_AIRBORNE if airborne else _ACCEPTED_AFTER):
                    # The visitor may have decided meanwhile.
                    with suppress(InputError):
                        await service.weather.decide(date, [proposal.id], "accept", "demo")
                        yield proposal
            await asyncio.sleep(max(0.2, _WEATHER_EVERY.total_seconds() / self._speed))

    async def keep_in_touch(self, service: Service) -> None:
        """Report the crews' takeoffs and landings, and tell whom the visitor leaves untold."""
        while True:
            plan = (await service.settled(self.day.date)).require_plan().plan
            for route in plan.routes:
                if route.aircraft in _REPORTING:
                    # A visitor's own events can make a report impossible.
                    with suppress(InputError):
                        for report in self._unreported(plan, route):
                            await service.submit(
                                plan.date, report, tokens.crew_name(route.aircraft)
                            )
            with suppress(InputError):
                for told in self._long_untold(plan):
                    await service.submit(plan.date, told, "demo")
            await asyncio.sleep(max(1, _REPORT_EVERY.total_seconds() / self._speed))

    def _long_untold(self, plan: Plan) -> Iterator[dict[str, object]]:
        now, waiting = self._now(), ((entry.request, entry.aircraft) for entry in plan.to_tell)
        self._untold_since = {who: self._untold_since.get(who, now) for who in waiting}
        for (request, aircraft), since in self._untold_since.items():
            if aircraft != LINKED_AIRCRAFT and now - since >= _TOLD_AFTER:
                id = f"told-{plan.version}-{request or aircraft}"
                who = {"request": request, "aircraft": aircraft}
                yield {"id": id, "type": "told", "version": plan.version, **who}

    def _unreported(self, plan: Plan, route: Route) -> Iterator[dict[str, object]]:
        known_until, read = self._now(), self.day.calendar.read
        # By the plan's time, so that a fast clock cannot skip the plan that raises the alarm.
        if route.aircraft == _SILENT and plan.as_of < read(_SILENT_UNTIL):
            known_until = read(_SILENT_FROM)
        alternates = {alert.leg: alert.alternates[0] for alert in plan.alerts if alert.alternates}
        for leg in (leg for leg in route.legs if leg.kind == "flight" and not leg.arrived):
            if not leg.departed and leg.takeoff <= known_until:
                at = leg.takeoff.isoformat()
                yield {"id": f"off-{leg.id}", "type": "leg_departed", "leg": leg.id, "at": at}
            if leg.landing <= known_until:
                landing = {"at": leg.landing.isoformat(), "airport": alternates.get(leg.id)}
                yield {"id": f"on-{leg.id}", "type": "leg_arrived", "leg": leg.id, **landing}

    def _now(self) -> dt.datetime:
        """The clock stands still until the day is planned, however long compilation takes."""
        now = self._running.now() if self._running else None
        return now or self.day.calendar.read(_PLANNED_AT)
