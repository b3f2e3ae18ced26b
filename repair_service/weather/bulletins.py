"""Winds aloft from an FB bulletin."""

import re
from collections.abc import Iterator, Sequence

from engine import InputError, Problem
from engine.model.atlas import BuiltInAirport, built_in_airports
from engine.model.weather import WindSample
from repair_service.weather.dating import DAY_MIN, HOUR_MIN, read_time
from repair_service.weather.reports import WindForecast

Line = tuple[int, str]
"""Its number, and its text."""

_BASED_ON = re.compile(r"BASED ON (\d{6})", re.ASCII)
_FOR_USE = re.compile(r"VALID (\d{6})Z? FOR USE (\d\d)(\d\d)?-(\d\d)(\d\d)?", re.ASCII)
_LEVELS = re.compile(r"\s*((FT|STN)\s+)?(\d{1,2}[05]00\b\s*)+", re.ASCII)
_ROW = re.compile(r"\s*(?!FT\b)[A-Z0-9]{3}\s+(\d{4}|/{4})(?!\d\dZ|/\d)\S*(\s.*)?", re.ASCII)
_WIND = re.compile(r"(\d\d)(\d\d)([-+]?\d\d)?", re.ASCII)
_LIGHT_AND_VARIABLE = 99
_PLUS_100_KT = 50


def opens_bulletin(line: str) -> bool:
    return bool(re.search(r"\b(BASED\s+ON|VALID)\s+\d{6}", line))


def continues_bulletin(lines: Sequence[Line], line: str) -> bool:
    if opens_bulletin(line):
        return "BASED" not in line and not any("VALID" in text for _, text in lines)
    return bool(_LEVELS.fullmatch(line) or _ROW.fullmatch(line))


def read_bulletin(lines: Sequence[Line], near: int) -> tuple[WindForecast, list[Problem]]:
    """The forecast, and what was left out of it."""
    heading = " ".join(" ".join(text for _, text in lines if opens_bulletin(text)).split())
    since, until = _for_use(heading, near)
    based_on = _BASED_ON.search(heading)
    rows = [(number, text) for number, text in lines if _ROW.fullmatch(text)]
    stations = [text.split()[0] for _, text in rows]
    # Canada's points over the sea and the barrens share their names with airports in the States.
    prefix = "C" if any(_airport("C", station) for station in stations) else "K"
    samples: list[WindSample] = []
    problems, unplaced, levels = [], [], ""
    for number, text in lines:
        if _LEVELS.fullmatch(text):
            levels = text
        elif _ROW.fullmatch(text) and (airport := _airport(prefix, text.split()[0])):
            try:
                samples += list(_samples(airport, text, levels))
            except InputError as fault:
                problems.append(Problem(field=f"line {number}", message=str(fault)))
        elif _ROW.fullmatch(text):
            unplaced.append(text.split()[0])
    if unplaced:
        message = f"skipped the stations that cannot be placed for sure: {', '.join(unplaced)}"
        problems.append(Problem(field=f"line {lines[0][0]}", message=message))
    issued = read_time(since, based_on[1]) if based_on else since
    return WindForecast(heading, issued, since, until, tuple(samples)), problems


def _for_use(heading: str, near: int) -> tuple[int, int]:
    """The period has no date of its own: it lies around the time for which the winds are valid."""
    if not (match := _FOR_USE.search(heading)):
        example = "VALID 121800Z FOR USE 1400-2100Z"
        raise InputError.at("", f"the winds have no period. They need a line like {example}")
    valid = read_time(near, match[1])
    start, end = (int(match[at]) * HOUR_MIN + int(match[at + 1] or 0) for at in (2, 4))
    since = valid - (valid - start) % DAY_MIN
    return since, since + ((end - start) % DAY_MIN or DAY_MIN)


def _airport(prefix: str, station: str) -> BuiltInAirport | None:
    """Both of an airport's codes must agree: CYSA is in Ontario, but YSA is Sable Island."""
    airport = built_in_airports().get(prefix + station)
    return airport if airport and airport.iata == station else None


def _samples(airport: BuiltInAirport, row: str, levels: str) -> Iterator[WindSample]:
    for altitude_ft, group in _by_column(row, levels):
        if not group.strip("/"):
            continue
        wind = _WIND.fullmatch(group)
        tens, speed_kt = (int(wind[1]), int(wind[2])) if wind else (-1, 0)
        if tens == _LIGHT_AND_VARIABLE:
            tens, speed_kt = 0, 0
        elif tens > _PLUS_100_KT:
            tens, speed_kt = tens - _PLUS_100_KT, speed_kt + 100
        if not 0 <= tens <= 36:
            raise InputError.at("", f'skipped {airport.iata}: "{group}" is not a wind')
        yield WindSample(
            lat=round(airport.lat, 4),
            lon=round(airport.lon, 4),
            altitude_ft=altitude_ft,
            from_deg=10 * tens,
            speed_kt=speed_kt,
        )


def _by_column(row: str, levels: str) -> list[tuple[int, str]]:
    """Low levels are blank at high stations, so only a full row can be read by counting."""
    station, *groups = re.finditer(r"\S+", row)
    columns = list(re.finditer(r"\d+", levels))
    if len(groups) != len(columns):
        over = [[c for c in columns if c.start() < g.end() and g.start() < c.end()] for g in groups]
        # Headings that stand one space apart have lost their places.
        if "  " not in levels.strip() or any(len(found) != 1 for found in over):
            message = f"skipped {station[0]}: its winds do not stand under the altitudes"
            raise InputError.at("", message)
        columns = [column for [column] in over]
    return [(int(column[0]), group[0]) for column, group in zip(columns, groups, strict=True)]
