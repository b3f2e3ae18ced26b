"""Times that can be read, and may still not be what the desk meant."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from engine import Day
from repair_service.area import Area
from repair_service.sheets.findings import Findings
from repair_service.sheets.grid import Cell
from repair_service.sheets.remarks import has_offset
from repair_service.sheets.text import plain
from repair_service.sheets.values import zones
from repair_service.sheets.values.times import may_mean_afternoon

_HOUR = dt.timedelta(hours=1)
_MORNING = dt.time(7)


class TimeRead(NamedTuple):
    place: str
    cell: Cell
    when: str
    airport: str
    """Where a patient is then. Empty for a time that is not a request's."""


def check_times(
    times: Sequence[TimeRead], day: Day, area: Area, zone_is_stated: bool, findings: Findings
) -> None:
    first_start = min((aircraft.start for aircraft in day.aircraft), default=None)
    for time in times:
        when = day.calendar.read(time.when)
        if when.date() not in (day.date, day.date + dt.timedelta(days=1)):
            findings.warn(
                time.place, f"is on {when.date()}, and the day being planned is {day.date}"
            )
        elif time.airport and first_start and when < first_start and _lacks_pm(time, when):
            message = (
                f"{plain(time.cell)} is before any aircraft starts, and is read as {when:%H:%M}"
            )
            findings.warn(time.place, f"{message}. Write {when + 12 * _HOUR:%H:%M} or {when:%H:%M}")
    if not zone_is_stated:
        _check_zones([time for time in times if not has_offset(time.when)], day, area, findings)


def _lacks_pm(time: TimeRead, when: dt.datetime) -> bool:
    is_dated = isinstance(time.cell, dt.datetime) or has_offset(time.when)
    return not is_dated and when.time() < _MORNING and may_mean_afternoon(time.cell)


def _check_zones(times: Sequence[TimeRead], day: Day, area: Area, findings: Findings) -> None:
    """One warning for each difference, since a hospital gives its times by its own clock."""
    by_difference: dict[str, dict[str, str]] = {}
    for time in times:
        airport = area.find(time.airport)
        if airport and airport.timezone and (difference := _difference(airport.timezone, day)):
            by_difference.setdefault(difference, {}).setdefault(airport.code, time.place)
    for difference, places in by_difference.items():
        findings.warn(
            next(iter(places.values())),
            f"the time at {', '.join(places)} {difference}. Times are read in {day.timezone}: "
            "add their zone to the heading to confirm or change that",
        )


def _difference(zone: str, day: Day) -> str | None:
    if hours := zones.hours_ahead(zone, day.timezone, day.date):
        return f"is {_gap(hours)} the day"
    before = zones.hours_ahead(zone, day.timezone, day.date - zones.YEAR)
    if before and zones.has_just_changed(zone, day.date):
        return f"may be {_gap(before)} the day, as it was until {zone} changed its rules"
    return None


def _gap(hours: float) -> str:
    size = "an hour" if abs(hours) == 1 else f"{abs(hours):g} hours"
    return f"{size} {'ahead of' if hours > 0 else 'behind'}"
