"""How far an airport is restricted to an aircraft at some time: by reports, and in the day."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine import DayState, LoggedEvent
from engine.model import events as e
from engine.model.airports import Airport
from engine.model.calendar import minute
from engine.model.day import Aircraft
from engine.model.weather import Closure, Source
from repair_service.weather.minima import judge
from repair_service.weather.reports import Report

CLOSED = math.inf


class Restriction(NamedTuple):
    since: int
    until: int
    level: float
    """0 for none, a risk's probability, or `CLOSED`."""
    known: bool = True
    cause: str = ""
    aircraft: tuple[str, ...] | None = None
    """None: all."""


def imposed_by(report: Report, aircraft: Aircraft, airport: Airport) -> list[Restriction]:
    restrictions = []
    for since, until, conditions, probability in report.periods:
        verdict = judge(conditions, aircraft, airport)
        if probability is None:
            level = CLOSED if verdict.closed else verdict.chance
        else:
            level = round(min(probability, 1) * verdict.chance, 3)
        restrictions.append(Restriction(since, until, level, verdict.known, verdict.cause))
    return restrictions


def worst_at(time: int, aircraft: str, restrictions: Iterable[Restriction]) -> Restriction:
    """It is known only if some restriction covers the time, and none of them is in doubt."""
    covering = [
        each
        for each in restrictions
        if each.since <= time < each.until and (each.aircraft is None or aircraft in each.aircraft)
    ]
    worst = max(covering, key=lambda each: each.level, default=Restriction(time, time, 0, False))
    return worst._replace(known=worst.known and all(each.known for each in covering))


def standing_at(time: int, aircraft: str, layers: Iterable[Sequence[Restriction]]) -> Restriction:
    """By the newest layer that knows. One that does not know can add to it, and takes none away."""
    worst = Restriction(time, time, 0)
    for layer in layers:
        found = worst_at(time, aircraft, layer)
        worst = max(worst, found, key=lambda each: each.level)
        if found.known:
            break
    return worst


def log_of(state: DayState, airport: str) -> list[LoggedEvent]:
    """The events that close the airport or open it."""
    return [
        logged
        for logged in state.log.values()
        if (isinstance(logged.event, e.AirportWeather) and airport in logged.event.airports)
        or (isinstance(logged.event, e.AirportReopened) and airport == logged.event.airport)
    ]


def brought(state: DayState, airport: str, source: Source, issued: int) -> list[Restriction]:
    """What that kind of report has brought into the day.

    A person who reopens the airport or retracts an event overrules the reports so far. So what was
    undone since the latest was `issued` still counts as brought, and is not brought again.
    """

    def own(periods: Iterable[Closure]) -> list[Closure]:
        return [each for each in periods if (each.airport, each.source) == (airport, source)]

    held = [_held(each, minute(each.from_)) for each in own(state.seeded.closures)]
    held += (_held(each, minute(each.from_)) for each in own(state.seeded.risks))
    retracted = {
        logged.event.event
        for logged in (state.log.values() if state.retractions else ())
        if isinstance(logged.event, e.EventRetracted) and minute(logged.at) < issued
    }
    for logged in log_of(state, airport):
        event, at = logged.event, minute(logged.at)
        if event.id in retracted:
            continue
        if isinstance(event, e.AirportWeather) and event.source == source:
            held.append(_held(event, minute(event.from_ or logged.at)))
        elif isinstance(event, e.AirportReopened) and event.source == source:
            held = []
        elif isinstance(event, e.AirportReopened) and event.source is None and at < issued:
            held = [each for each in held if each.since > at]
    return held


def _held(period: Closure | e.AirportWeather, since: int) -> Restriction:
    level = getattr(period, "probability", CLOSED)
    return Restriction(since, minute(period.until), level, True, "", period.aircraft)
