"""A day's reports taken in order of time, as if each were accepted when it was issued."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import engine
from engine import Day, DayState, Event, LoggedEvent, Problem
from engine.model.log import Stamp
from repair_service.weather.changes import Change, Span, span_of, station_of
from repair_service.weather.closures import airport_changes, by_subject
from repair_service.weather.dating import DAY_MIN
from repair_service.weather.reading import Reading
from repair_service.weather.reports import Report, WindForecast
from repair_service.weather.winds import forecast_at, turning_points, unusable, wind_change


def in_sequence(
    day: Day, reports: Sequence[Report], forecasts: Sequence[WindForecast]
) -> list[Change]:
    """The changes, whose events each have their `at`."""
    changes = [*_airport_changes(day, reports), *_wind_changes(day, forecasts)]
    return [change for _, change in sorted(changes, key=lambda timed: timed[0])]


def concerns(day: Day, report: Report) -> bool:
    stations = map(station_of, day.airports)
    return span_of(day).overlaps(report.issued, report.until) and report.station in stations


def unused(day: Day, reading: Reading) -> Iterator[Problem]:
    """What was read for the day's airports, and is of no use to the day."""
    span, stations = span_of(day), set(map(station_of, day.airports))
    own = (report for report in reading.reports if report.station in stations)
    if stale := sorted({report.station for report in own if not concerns(day, report)}):
        message = f"skipped reports that are not for {day.date}, at {', '.join(stale)}"
        yield Problem(field="", message=message)
    for forecast in reading.winds:
        if not span.overlaps(forecast.since, forecast.until):
            yield Problem(field=forecast.heading, message=f"skipped, as it is not for {day.date}")
        elif problem := unusable(day, forecast):
            yield problem


def applied(state: DayState, events: Sequence[Event], at: int) -> DayState:
    """The state after weather events, which need no plan."""
    moment = state.day.calendar.moment(at)
    for event in events:
        entry = LoggedEvent(seq=state.seq + 1, event=event, at=moment, as_of=moment, stamp=Stamp())
        state = engine.apply(state, entry)
    return state


def _airport_changes(day: Day, reports: Sequence[Report]) -> Iterator[tuple[int, Change]]:
    span = span_of(day)
    onward = Span(span.since, span.until + 2 * DAY_MIN)
    for own in by_subject(report for report in reports if concerns(day, report)).values():
        state = engine.open_day(day)
        # A correction has the time of what it corrects, so the two are taken together.
        for now in sorted({report.issued for report in own}):
            so_far = [report for report in own if report.issued <= now]
            for change in list(airport_changes(state, so_far, now, onward)):
                state = applied(state, change.events, now)
                yield now, _at(day, change, now)


def _wind_changes(day: Day, forecasts: Sequence[WindForecast]) -> Iterator[tuple[int, Change]]:
    span, state = span_of(day), engine.open_day(day)
    forecasts = [each for each in forecasts if span.overlaps(each.since, each.until)]
    for now in sorted({max(span.since, time) for time in turning_points(forecasts)}):
        forecast = forecast_at(forecasts, now) if now < span.until else None
        if forecast and (change := wind_change(state, forecast)):
            state = applied(state, change.events, now)
            yield now, _at(day, change, now)


def _at(day: Day, change: Change, time: int) -> Change:
    at = {"at": day.calendar.moment(time)}
    return replace(change, events=tuple(event.model_copy(update=at) for event in change.events))
