"""The day as its events have left it. Times are minutes since 1970.

The state is a fold of the log and owes nothing to any plan. A fact with a `seq` above the standing
plan's is news to that plan.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from engine.model.calendar import minute
from engine.model.day import Aircraft, Day, Request
from engine.model.errors import InputError
from engine.model.events import AirframeLeft, Event
from engine.model.log import Briefing, LoggedEvent
from engine.model.names import Named, normal_form, respelled, spelled
from engine.model.plan import Leg, Route

REAL_CLOCK_NOTICE_MIN = 15

Subject = tuple[str, ...]
"""What an event speaks of, from the whole to the part: `("request", "R1", "escorts")`."""


@dataclass(frozen=True)
class Report:
    """All that has been reported of one flight. `None` stands for "not reported"."""

    seq: int
    aircraft: str
    planned: Leg
    takeoff: int | None = None
    landing: int | None = None
    origin: str | None = None
    destination: str | None = None
    patients: frozenset[str] | None = None
    estimate: int | None = None
    """Of the landing."""


@dataclass(frozen=True)
class Diversion:
    """Time spent outside the plan, which ends with the aircraft at `airport`."""

    seq: int
    aircraft: str
    since: int
    until: int
    airport: str


@dataclass(frozen=True)
class Outage:
    seq: int
    aircraft: str
    since: int
    until: int | None = None
    """`None` while the aircraft is still out of service."""
    reported_on: str | None = None
    """The shift of the same airframe that it was sent for. `None` if it is from the day before."""


@dataclass(frozen=True)
class KnownOutage:
    """An outage or break that is known ahead, and is spent empty at base."""

    airframe: str
    since: int
    until: int


@dataclass(frozen=True)
class Delay:
    since: int
    until: int


@dataclass(frozen=True)
class SetDownOrder:
    seq: int
    since: int


@dataclass(frozen=True)
class Retraction:
    seq: int
    retracted_seq: int
    displaced: tuple[Route, ...]


@dataclass(frozen=True)
class DayState:
    seeded: Day
    day: Day
    """As amended so far, without its cancelled requests."""
    real_clock: bool
    seq: int = 0
    latest_at: dt.datetime | None = None
    log: dict[str, LoggedEvent] = field(default_factory=dict)
    """By the sender's id, in order."""
    retractions: Mapping[str, Retraction] = field(default_factory=dict)
    """By the id of the retracted event."""
    cancelled: Mapping[str, Request] = field(default_factory=dict)
    reports: Mapping[str, Report] = field(default_factory=dict)
    """By leg id."""
    never_left: Mapping[str, int] = field(default_factory=dict)
    """The `seq` at which a leg was last said not to have left, by leg id."""
    diversions: Mapping[str, Diversion] = field(default_factory=dict)
    """By leg id, oldest first."""
    outages: tuple[Outage, ...] = ()
    delays: Mapping[str, Delay] = field(default_factory=dict)
    """By aircraft id."""
    set_downs: Mapping[tuple[str, str], SetDownOrder] = field(default_factory=dict)
    """By request id, and the id of the leg at whose end the patient gets off."""
    pins: Mapping[str, str] = field(default_factory=dict)
    """The aircraft id, by request id."""
    bars: frozenset[tuple[str, str]] = frozenset()
    """Pairs of a request id and an aircraft id."""
    apart: frozenset[frozenset[str]] = frozenset()
    locks: Mapping[str, tuple[Leg, ...]] = field(default_factory=dict)
    """The legs that remained when it was locked, by aircraft id, oldest lock first."""
    newest: Mapping[Subject, int] = field(default_factory=dict)
    """When the newest word on a subject happened, so that a late and older one cannot undo it."""
    overtaken: frozenset[str] = frozenset()
    """The ids of the events that gave way to one that happened later."""
    doubtful_times: Mapping[tuple[Named, str, str], dt.datetime] = field(default_factory=dict)
    """When a bare time long past was sent, by what it is of, that thing's id, and the field."""
    earlier_days: tuple[tuple[int, Day], ...] = ()
    """The day as it stood until each change of wind, aircraft or rules, oldest first."""
    known_outages: tuple[KnownOutage, ...] = ()
    inherited: Mapping[str, AirframeLeft] = field(default_factory=dict)
    """How the day before left each airframe, where that matters."""
    rested: Mapping[str, int] = field(default_factory=dict)
    """By crew, after the day before."""
    taken_over: Mapping[str, int] = field(default_factory=dict)
    """By airframe: when a later day's shift took off in it."""
    crewed_at: Mapping[str, str] = field(default_factory=dict)
    """By aircraft id: the airport at which it was last said to be available."""
    carried_over: Mapping[str, dt.date] = field(default_factory=dict)
    """By request id: the day to which a patient who was set down now belongs."""
    seeded_plan: Briefing | None = None
    told: Mapping[Subject, Briefing] = field(default_factory=dict)
    """The last word to everyone, under `()`, and any later one to a request or an aircraft."""
    acknowledged: frozenset[str] = frozenset()
    """The keys of alarms."""
    checkpoints: tuple["DayState", ...] = field(default=(), compare=False, repr=False)
    """The last few states, without their logs. A retraction folds the log again from one."""

    @cached_property
    def requests(self) -> Mapping[str, Request]:
        return {request.id: request for request in self.day.requests}

    @cached_property
    def fleet(self) -> Mapping[str, Aircraft]:
        return {aircraft.id: aircraft for aircraft in self.day.aircraft}

    @cached_property
    def shifts(self) -> Sequence[Aircraft]:
        """The fleet in order of its starts."""
        return sorted(self.day.aircraft, key=lambda aircraft: aircraft.start)

    @cached_property
    def earlier_shifts(self) -> Mapping[str, Sequence[Aircraft]]:
        """By aircraft id: the shifts before it that have its airframe or its crew, in order."""
        sharing: dict[tuple[str, str], list[int]] = defaultdict(list)
        earlier = {}
        for place, shift in enumerate(self.shifts):
            shared = sharing["airframe", shift.airframe_id], sharing["crew", shift.crew_id]
            earlier[shift.id] = [self.shifts[other] for other in sorted({*shared[0], *shared[1]})]
            for places in shared:
                places.append(place)
        return earlier

    @cached_property
    def later_shifts(self) -> Mapping[str, Sequence[Aircraft]]:
        later: dict[str, list[Aircraft]] = {shift.id: [] for shift in self.shifts}
        for shift in self.shifts:
            for earlier in self.earlier_shifts[shift.id]:
                later[earlier.id].append(shift)
        return later

    def shifts_of(self, airframe: str) -> list[Aircraft]:
        return [shift for shift in self.shifts if shift.airframe_id == airframe]

    def outages_of(self, airframe: str) -> list[tuple[int, int]]:
        """The known outages and breaks, the day before's included, in order."""
        left = self.inherited.get(airframe)
        periods = {(minute(p.from_), minute(p.until)) for p in (left.outages if left else ())}
        periods |= {(o.since, o.until) for o in self.known_outages if o.airframe == airframe}
        return sorted(period for period in periods if period[0] < period[1])

    @property
    def notice_min(self) -> int:
        stated = self.day.rules.notice_min
        return REAL_CLOCK_NOTICE_MIN * self.real_clock if stated is None else stated

    def last_told(self, named: Named, id: str) -> Briefing | None:
        return self.told.get((named, id)) or self.told.get(())

    def out_of_service(self, aircraft: str) -> bool:
        return any(outage.aircraft == aircraft and outage.until is None for outage in self.outages)

    def day_at(self, time: int) -> Day:
        """The day with the wind, the aircraft and the rules that were in force at that minute."""
        return next((day for until, day in self.earlier_days if time < until), self.day)

    def spelling(self, named: Named, name: str) -> str:
        """The day's own spelling of an id."""
        if named == "request":
            return spelled(name, [*self.requests, *self.cancelled])
        return spelled(name, self.fleet if named == "aircraft" else self.log)

    def news(self, seq: int) -> Iterator[LoggedEvent]:
        """The events after `seq`, newest first."""
        return takewhile(lambda logged: logged.seq > seq, reversed(self.log.values()))

    def already_logged(self, event: Event) -> LoggedEvent | None:
        """The entry for an event that was sent before. Another event under its id is refused."""
        logged = self.log.get(self.spelling("event", event.id))
        if logged and _in_normal_form(logged.event) != _in_normal_form(event):
            raise InputError.at(
                "id",
                f'"{event.id}" is already the id of a different event ({logged.event.type}, '
                f"number {logged.seq}). Give this one an id of its own",
            )
        return logged


def _in_normal_form(event: Event) -> Event:
    return respelled(event, lambda _, name: normal_form(name), "event")


def open_day(day: Day, real_clock: bool = False) -> DayState:
    """The state of a day that has no events yet."""
    return DayState(seeded=day, day=day, real_clock=real_clock)
