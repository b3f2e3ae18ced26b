"""From METARs and TAFs to the events that close airports, warn of them and open them again.

What the reports ask for is compared with what reports have already brought into the day. So the
same report twice changes nothing, and a new aircraft or new minima are judged by the reports in
hand.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from engine import DayState, Event
from engine.model import events as e
from engine.model.airports import Airport
from engine.model.day import Aircraft
from engine.model.weather import Source
from repair_service.weather.changes import Change, Span, digest, station_of
from repair_service.weather.minima import limits_of
from repair_service.weather.reports import Report
from repair_service.weather.restrictions import (
    CLOSED,
    Restriction,
    brought,
    imposed_by,
    log_of,
    standing_at,
    worst_at,
)

SOURCES: tuple[Source, ...] = ("metar", "taf")
_MOST_NAMED = 4


def by_subject(reports: Iterable[Report]) -> dict[tuple[str, Source], list[Report]]:
    """By station and kind, oldest first, whatever the order in which they came."""
    found = defaultdict(list)
    for report in sorted(dict.fromkeys(reports), key=lambda report: report.order):
        found[report.station, report.kind].append(report)
    return dict(found)


def airport_changes(
    state: DayState, reports: Iterable[Report], now: int, within: Span
) -> Iterator[Change]:
    """For each airport and kind of report that is out of line at some time `within`, from `now`."""
    subjects = by_subject(report for report in reports if report.until > now)
    for airport in sorted(state.day.airports, key=lambda airport: airport.code):
        for source in SOURCES:
            own = subjects.get((station_of(airport), source))
            if own and (change := _change(_Subject(state, airport, source, own), now, within)):
                yield change


@dataclass(frozen=True)
class _Subject:
    state: DayState
    airport: Airport
    source: Source
    reports: Sequence[Report]

    @property
    def latest(self) -> Report:
        """Of those that say anything."""
        return next((each for each in reversed(self.reports) if each.periods), self.reports[-1])


class _Slice(NamedTuple):
    """A time in which nothing changes for an aircraft."""

    since: int
    until: int
    held: float
    wanted: float
    cause: str


def _change(subject: _Subject, now: int, within: Span) -> Change | None:
    state, code = subject.state, subject.airport.code
    held = brought(state, code, subject.source, subject.latest.issued)
    groups = _alike(state.day.aircraft, held)
    by_group = [list(_slices(subject, group[0], held, now)) for group in groups]
    differing = [
        each
        for own in by_group
        for each in own
        if each.wanted != each.held and within.overlaps(each.since, each.until)
    ]
    if not differing:
        return None
    # An event can only lift all that a kind of report has brought, so the rest is then sent again.
    afresh = any(each.held for each in differing)
    lifts = any(each.held == CLOSED for each in differing)
    slices = {shift.id: own for group, own in zip(groups, by_group, strict=True) for shift in group}
    periods = [each for each in _periods(slices, afresh) if each.until > within.since]
    id = _id(subject)
    events = [_event(subject, period, id) for period in periods]
    if afresh:
        lifting = {"airport": code, "source": subject.source}
        events.insert(0, e.AirportReopened(id=f"{id}-lift", type="airport_reopened", **lifting))
    summary = _summary(subject, periods, afresh, lifts)
    closes = any(each.wanted == CLOSED for each in differing)
    raw, issued = subject.latest.raw, subject.latest.issued
    return Change(id, subject.source, code, raw, issued, summary, (*events,), closes, lifts)


def _alike(fleet: Iterable[Aircraft], held: Sequence[Restriction] = ()) -> list[list[Aircraft]]:
    """Groups of aircraft that any weather, and what is held, restrict in the same way."""
    groups = defaultdict(list)
    for aircraft in fleet:
        named = (aircraft.id in each.aircraft for each in held if each.aircraft)
        groups[limits_of(aircraft), *named].append(aircraft)
    return list(groups.values())


def _slices(
    subject: _Subject, aircraft: Aircraft, held: Sequence[Restriction], now: int
) -> Iterator[_Slice]:
    layers = [imposed_by(report, aircraft, subject.airport) for report in subject.reports[::-1]]
    every = (each for layer in (*layers, held) for each in layer)
    cuts = {max(now, time) for each in every for time in (each.since, each.until)}
    for since, until in pairwise(sorted(cuts)):
        wanted = standing_at(since, aircraft.id, (*layers, held))
        level = worst_at(since, aircraft.id, held).level
        yield _Slice(since, until, level, wanted.level, wanted.cause)


def _periods(slices: dict[str, list[_Slice]], afresh: bool) -> list[Restriction]:
    """The closures and risks to send, each with all the aircraft for which it is the same."""
    aircraft = defaultdict(list)
    causes: dict[tuple[int, int, float], str] = {}
    for id, own in slices.items():
        for level, group in groupby(own, key=lambda each: each.wanted):
            run = list(group)
            if level and (afresh or any(each.held != level for each in run)):
                period = run[0].since, run[-1].until, level
                aircraft[period].append(id)
                causes[period] = causes.get(period) or run[0].cause
    return [
        Restriction(*period, True, causes[period], None if len(ids) == len(slices) else (*ids,))
        for period, ids in sorted(aircraft.items())
    ]


def _id(subject: _Subject) -> str:
    """The log is part of it, since minima may change and then change back."""
    state, airport, latest = subject.state, subject.airport, subject.latest
    meaning = [
        ([shift.id for shift in group], imposed_by(latest, group[0], airport))
        for group in _alike(state.day.aircraft)
    ]
    sent = [
        logged.event.id
        for logged in log_of(state, airport.code)
        if getattr(logged.event, "source", None) == subject.source
    ]
    content = digest(str(state.day.date), airport.code, latest.raw, meaning, sent)
    return f"{subject.source}-{latest.station}-{content}"


def _event(subject: _Subject, period: Restriction, change_id: str) -> Event:
    moment = subject.state.day.calendar.moment
    fields: dict[str, Any] = {
        "id": f"{change_id}-{digest(period)[:6]}",
        "airports": (subject.airport.code,),
        "from_": moment(period.since),
        "until": moment(period.until),
        "aircraft": period.aircraft,
        "source": subject.source,
    }
    if period.level == CLOSED:
        return e.WeatherDelay(type="weather_delay", **fields)
    return e.WeatherRisk(type="weather_risk", probability=period.level, **fields)


def _summary(subject: _Subject, periods: Sequence[Restriction], afresh: bool, lifts: bool) -> str:
    code, clock = subject.airport.code, subject.state.day.calendar.clock_time
    sentences = []
    if afresh:
        lifted = "Lift the closure of" if lifts else "Withdraw the warning for"
        sentences.append(f"{lifted} {code} that came from a {subject.source.upper()}.")
    for period in periods:
        ids = period.aircraft or ()
        whom = f"{len(ids)} aircraft" if len(ids) > _MOST_NAMED else ", ".join(ids)
        closure = f"{code}{f' to {whom}' if whom else ''}"
        if period.level == CLOSED:
            action = f"Close {closure}"
        else:
            action = f"Warn of a {period.level:.0%} chance that weather closes {closure}"
        times = f"from {clock(period.since)} until {clock(period.until)}"
        sentences.append(f"{action} {times}: {period.cause or 'as reported earlier'}.")
    return " ".join(sentences)
