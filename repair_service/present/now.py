"""The days that are in play at one moment."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sqlalchemy import Connection

from engine import InputError
from engine.legs.limits import latest_duty_end
from engine.model.calendar import FIRST_YEAR, LAST_YEAR, Calendar, minute
from engine.model.day import Aircraft
from engine.model.wording import quoted
from repair_service.clock import DAY
from repair_service.nightly.draft import day_defaults
from repair_service.present.bare_times import dated, is_bare
from repair_service.service import Service
from repair_service.store import days, defaults
from repair_service.store.days import DAYS_BACK
from repair_service.store.snapshots import Snapshot


@dataclass(frozen=True)
class Present:
    now: dt.datetime
    timezone: str
    near: Sequence[Snapshot]
    """The seeded days from `DAYS_BACK` days ago to tomorrow, in order."""

    @property
    def today(self) -> dt.date:
        return self.now.date()

    @cached_property
    def dates(self) -> list[dt.date]:
        """Today, seeded or not, and every other day with a crew on duty or a leg unfinished."""
        at_work = (
            day.head.date
            for day in self.near
            if self._awaits_a_landing(day)
            or any(self.is_at_work(day, aircraft) for aircraft in day.state.day.aircraft)
        )
        return sorted({self.today, *at_work})

    @property
    def ahead(self) -> list[dt.date]:
        """The days that could take a call: those in play, and tomorrow."""
        return sorted({*self.dates, self.today + DAY})

    @property
    def in_play(self) -> list[Snapshot]:
        return [day for day in self.near if day.head.date in self.dates]

    @property
    def not_over(self) -> list[Snapshot]:
        """The seeded days among `ahead`."""
        return [day for day in self.near if day.head.date in self.ahead]

    def is_at_work(self, day: Snapshot, shift: Aircraft) -> bool:
        """What is left of an earlier day counts even if it has yet to begin."""
        now, earlier = minute(self.now), day.head.date < self.today
        legs = [leg for route in day.routes if route.aircraft == shift.id for leg in route.legs]
        if legs and legs[-1].departed and not legs[-1].arrived and legs[-1].takeoff <= self.now:
            return True
        spans = [(minute(leg.takeoff), minute(leg.landing)) for leg in legs]
        spans.append((minute(shift.start), latest_duty_end(day.state.day, shift)))
        return any((earlier or begins <= now) and now < ends for begins, ends in spans)

    def _awaits_a_landing(self, day: Snapshot) -> bool:
        """Whatever legs the clock has assumed since, that aircraft is or will be overdue."""
        reported = ([leg for leg in route.legs if leg.reported] for route in day.routes)
        return any(
            not legs[-1].arrived and legs[-1].takeoff <= self.now for legs in reported if legs
        )


async def present_at(service: Service, at: object = None) -> Present:
    """`at` is the caller's. Left out, it is the service's clock, which also dates a bare time."""
    now = service.clock.now()
    if now and (at is None or is_bare(at)):
        present = await service.database.reading(_present, service, now)
        if at is None:
            return present
        at = dated({"at": at}, present.now, present.timezone)["at"]
    if at is None:
        raise InputError.at("at", "is required while events drive the clock. Give a full ISO time")
    return await service.database.reading(_present, service, _full_time(at))


async def with_later_days(service: Service, present: Present) -> Present:
    """With `near` going on past tomorrow, up to the first date that has not been seeded."""

    def read(connection: Connection) -> Present:
        near, date = list(present.near), present.today + 2 * DAY
        while days.is_seeded(connection, date):
            near.append(service.event_log.snapshot(connection, date))
            date += DAY
        return replace(present, near=near)

    return await service.database.reading(read)


def _present(connection: Connection, service: Service, moment: dt.datetime) -> Present:
    timezone = _timezone(connection, service, moment.date())
    try:
        now = Calendar(moment.date(), timezone).read(moment)
    except ValueError as error:
        raise InputError.at("at", str(error)) from None
    heads = days.heads(connection, [now.date() + n * DAY for n in range(-DAYS_BACK, 2)])
    near = [service.event_log.snapshot(connection, head.date) for head in heads]
    return Present(now, timezone, near)


def _timezone(connection: Connection, service: Service, date: dt.date) -> str:
    """That of the nearest seeded day or of the standing fleet, whichever was stored last."""
    heads = days.heads(connection, [date + n * DAY for n in range(-DAYS_BACK, 2)])
    nearest = min(heads, key=lambda head: abs(head.date - date), default=None)
    if nearest and not defaults.newer_than(connection, nearest.date):
        return service.event_log.snapshot(connection, nearest.date).state.day.timezone
    return day_defaults(connection, service.planning).timezone


def _full_time(at: object) -> dt.datetime:
    try:
        if isinstance(at, str) and ":" in at:
            moment = dt.datetime.fromisoformat(at.strip())
            if FIRST_YEAR <= moment.year <= LAST_YEAR:
                return moment
    except ValueError:
        pass
    message = f"{quoted(at)} is not a time with its date. Write it like 2027-01-12T14:30-05:00"
    raise InputError.at("at", message)
