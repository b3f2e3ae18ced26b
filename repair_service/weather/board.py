"""Each airport's weather as a dispatcher is shown it. What is not known is said to be unknown."""

import math
from collections.abc import Iterator

from engine import Day
from engine.model.airports import Airport
from repair_service.weather.answers import (
    AirportConditions,
    ReportedWind,
    WeatherReport,
    WindsInHand,
)
from repair_service.weather.changes import station_of
from repair_service.weather.closures import SOURCES, by_subject
from repair_service.weather.minima import judge
from repair_service.weather.outlook import Outlook
from repair_service.weather.reports import Report

_WHY_UNKNOWN = {
    "stale": "The report is out of date.",
    "cancelled": "The report was cancelled.",
    "missing": "The station sent no observation.",
    "unreadable": "The report cannot be read.",
}


def airport_conditions(day: Day, outlook: Outlook, now: int) -> Iterator[AirportConditions]:
    latest = {subject: own[-1] for subject, own in by_subject(outlook.reports).items()}
    for airport in sorted(day.airports, key=lambda airport: airport.code):
        metar, taf = (latest.get((station_of(airport), kind)) for kind in SOURCES)
        shown = AirportConditions(
            airport=airport.code, metar=_shown(day, metar, now), taf=_shown(day, taf, now)
        )
        if metar is None or shown.metar is None:
            yield shown.model_copy(update={"why_unknown": "No report."})
        elif why := _WHY_UNKNOWN.get(shown.metar.state):
            yield shown.model_copy(update={"why_unknown": why})
        else:
            yield shown.model_copy(update=_observed(day, airport, metar))


def winds_in_hand(day: Day, outlook: Outlook, now: int) -> WindsInHand | None:
    begun = (each for each in outlook.winds if each.since <= now)
    forecast = outlook.winds_for(day, now) or max(begun, key=lambda f: f.until, default=None)
    if forecast is None:
        return None
    return WindsInHand(
        raw=forecast.heading,
        from_=day.calendar.moment(forecast.since),
        until=day.calendar.moment(forecast.until),
        state="current" if now < forecast.until else "stale",
    )


def _shown(day: Day, report: Report | None, now: int) -> WeatherReport | None:
    if report is None:
        return None
    incomplete = any(period.conditions.unknown for period in report.periods)
    return WeatherReport(
        raw=report.raw,
        issued=day.calendar.moment(report.issued),
        age_min=max(0, now - report.issued),
        until=day.calendar.moment(report.until),
        state=(
            "stale"
            if report.until <= now
            else report.void or ("incomplete" if incomplete else "current")
        ),
    )


def _observed(day: Day, airport: Airport, metar: Report) -> dict[str, object]:
    conditions = metar.periods[0].conditions
    ceiling_ft, visibility_sm, wind = (
        conditions.ceiling_ft,
        conditions.visibility_sm,
        conditions.wind,
    )
    why = f"The report gives no {' or '.join(sorted(conditions.unknown - {'wind'}))}."
    if metar.unread:
        why = f'"{metar.unread[0][:20]}" in the report was not understood.'
    return {
        "category": conditions.category,
        "why_unknown": why if conditions.category == "unknown" else None,
        "ceiling_ft": None if ceiling_ft == math.inf else ceiling_ft,
        "visibility_sm": visibility_sm and round(visibility_sm, 2),
        "wind": wind
        and ReportedWind(
            from_deg=wind.from_deg,
            speed_kt=round(wind.speed_kt),
            gust_kt=round(wind.gust_kt) if wind.gust_kt else None,
        ),
        "below_minima": tuple(a.id for a in day.aircraft if judge(conditions, a, airport).closed),
    }
