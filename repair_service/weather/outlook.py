"""The reports that a service has in hand, and what they ask of a day at one moment."""

from dataclasses import dataclass

from engine import Day, DayState
from engine.model import events as e
from engine.model.calendar import minute
from repair_service.weather.changes import Change, Span, span_of, station_of
from repair_service.weather.closures import airport_changes
from repair_service.weather.reports import Report, WindForecast
from repair_service.weather.winds import forecast_at, wind_change

_STALE_SHOWN_MIN = 6 * 60
_OF_NO_BEARING = (
    e.LegDeparted,
    e.LegEstimated,
    e.LegArrived,
    e.Told,
    e.AlarmAcknowledged,
    e.RequestAdded,
    e.OptionChosen,
    e.RequestChanged,
    e.RequestCancelled,
)
"""The commonest events, which can alter what reports ask for only by bringing in an airport."""


def basis_of(state: DayState) -> tuple[int, int]:
    """While this stays the same, the same reports at the same time ask for the same changes."""
    bearing = (each.seq for each in state.news(0) if not isinstance(each.event, _OF_NO_BEARING))
    return next(bearing, 0), len(state.day.airports)


def of_interest(day: Day, now: int | None) -> Span:
    """A report that ran out not long ago is still shown, as stale."""
    span = span_of(day)
    return Span(min(span.until, span.since if now is None else now) - _STALE_SHOWN_MIN, span.until)


@dataclass(frozen=True)
class Outlook:
    reports: tuple[Report, ...]
    winds: tuple[WindForecast, ...]

    def time_of(self, state: DayState) -> int:
        """Where events drive the clock: that of the day's latest event or report."""
        stations = set(map(station_of, state.day.airports))
        times = [report.issued for report in self.reports if report.station in stations]
        times += [minute(state.latest_at)] if state.latest_at else []
        return max(times, default=state.day.calendar.midnight)

    def changes(self, state: DayState, now: int) -> list[Change]:
        span = span_of(state.day)
        if now >= span.until:
            return []
        forecast = self.winds_for(state.day, now)
        winds = wind_change(state, forecast) if forecast else None
        return [*airport_changes(state, self.reports, now, span), *filter(None, [winds])]

    def winds_for(self, day: Day, now: int) -> WindForecast | None:
        """Those for now or the first start. A day with no winds aloft yet takes the next ones."""
        span = span_of(day)
        time = max(now, min((minute(shift.start) for shift in day.aircraft), default=span.since))
        ahead = [each.since for each in self.winds if time < each.since < span.until]
        upcoming = min(ahead) if ahead and not day.winds else time
        return forecast_at(self.winds, time) or forecast_at(self.winds, upcoming)
