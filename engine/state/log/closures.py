"""The part of the fold that closes airports, notes that they may close, and opens them again."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.log import LoggedEvent
from engine.model.weather import Closure, Risk
from engine.state.facts import DayState
from engine.state.log import ordering

Period = TypeVar("Period", bound=Closure)


def closed(state: DayState, event: e.WeatherDelay, logged: LoggedEvent) -> DayState:
    new = (
        _as_since_reopened(state, Closure(**_stated(event, airport, logged)), logged)
        for airport in event.airports
    )
    return _with(state, (*state.day.closures, *new), state.day.risks)


def at_risk(state: DayState, event: e.WeatherRisk, logged: LoggedEvent) -> DayState:
    risks = (
        Risk(**_stated(event, airport, logged), probability=event.probability)
        for airport in event.airports
    )
    new = (_as_since_reopened(state, risk, logged) for risk in risks)
    return _with(state, state.day.closures, (*state.day.risks, *new))


def reopened(state: DayState, event: e.AirportReopened, logged: LoggedEvent) -> DayState:
    """It does not end a closure that was reported after it."""
    at = minute(logged.at)

    def after(period: Period) -> Period:
        subject = ordering.closure_subject(period.airport, period.from_, period.until)
        if period.airport != event.airport or ordering.has_newer(state, logged, subject):
            return period
        if event.source:
            return _lifted(state, period, at) if period.source == event.source else period
        return _ended(state, period, at)

    return _with(state, map(after, state.day.closures), map(after, state.day.risks))


def _stated(event: e.AirportWeather, airport: str, logged: LoggedEvent) -> dict[str, Any]:
    period = {"from_": event.from_ or logged.at, "until": event.until}
    return {"airport": airport, "aircraft": event.aircraft, "source": event.source, **period}


def _as_since_reopened(state: DayState, period: Period, logged: LoggedEvent) -> Period:
    """One that arrives late is cut short by a reopening that happened after it."""
    by_hand = state.newest.get(("reopened", period.airport), 0)
    by_report = state.newest.get(("lifted", period.airport, str(period.source)), 0)
    period = _ended(state, period, by_hand) if by_hand > minute(logged.at) else period
    return _lifted(state, period, by_report) if by_report > minute(logged.at) else period


def _ended(state: DayState, period: Period, at: int) -> Period:
    return _lifted(state, period, at) if minute(period.from_) <= at else period


def _lifted(state: DayState, period: Period, at: int) -> Period:
    return period.model_copy(update={"until": min(period.until, state.day.calendar.moment(at))})


def _with(state: DayState, closures: Iterable[Closure], risks: Iterable[Risk]) -> DayState:
    lasting = {
        name: tuple(period for period in dict.fromkeys(periods) if period.from_ < period.until)
        for name, periods in (("closures", closures), ("risks", risks))
    }
    return replace(state, day=state.day.model_copy(update=lasting))
