"""Airports and time zones.

Both are constants that ship inside pinned packages. Loading them is the engine's only contact with
anything outside its arguments, and gives the same answer on every machine.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple
from zoneinfo import ZoneInfo

from engine.model.errors import did_you_mean
from engine.model.towns import TOWNS_SERVED

_LONGEST_MISTYPED_CODE = 5
_IATA = 3  # Letters.
_ROW = re.compile(r'("([^"]+)","([^"]*)".*)')
"""A line of the table, and the ICAO and IATA codes with which it starts."""


class BuiltInAirport(NamedTuple):
    icao: str
    iata: str
    name: str
    town: str
    """The one that it serves."""
    region: str
    country: str
    lat: float
    lon: float
    timezone: str
    locality: str
    """Where it lies, by which it is also found."""


@cache
def built_in_airports() -> Mapping[str, BuiltInAirport]:
    """Every built-in airport, under its ICAO code and its IATA code."""
    return _Atlas(files("airportsdata").joinpath("airports.csv").read_text(encoding="utf-8"))


@cache
def iata_airports() -> tuple[BuiltInAirport, ...]:
    """The built-in airports that have an IATA code."""
    atlas = built_in_airports()
    return tuple(atlas[code] for code in atlas if len(code) == _IATA and atlas[code].iata == code)


class _Atlas(Mapping[str, BuiltInAirport]):
    """Parses a row when it is first wanted: all of them take longer than planning a small day."""

    def __init__(self, table: str) -> None:
        header, _, body = table.partition("\n")
        self._columns = next(csv.reader([header]))
        rows = _ROW.findall(body)
        self._rows: dict[str, str] = {iata: row for row, _, iata in rows if iata}
        self._rows |= {icao: row for row, icao, _ in rows}
        self._parsed: dict[str, BuiltInAirport] = {}

    def __getitem__(self, code: str) -> BuiltInAirport:
        row = self._rows[code]
        if row not in self._parsed:
            cells = dict(zip(self._columns, next(csv.reader([row])), strict=True))
            self._parsed[row] = BuiltInAirport(
                cells["icao"], cells["iata"], cells["name"],
                TOWNS_SERVED.get(cells["icao"], cells["city"]), cells["subd"], cells["country"],
                float(cells["lat"]), float(cells["lon"]), cells["tz"], cells["city"],
            )  # fmt: skip
        return self._parsed[row]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


def resolve_airport(code: str, listed: Collection[str]) -> str:
    """The one code by which a day knows an airport: its own if it lists one, else the ICAO code."""
    for spelling in (code, code.upper()):
        if spelling in listed:
            return spelling
    airport = built_in_airports().get(code.upper())
    if airport is None:
        raise ValueError(f'no airport "{code}".{_nearest_airport(code.upper(), listed)}')
    return airport.iata if airport.iata in listed and airport.icao not in listed else airport.icao


def _nearest_airport(code: str, listed: Collection[str]) -> str:
    guess = _by_town().get(code)
    if guess is None and (close := get_close_matches(code, listed, 1, 0.7)):
        guess = close[0]
    guess = guess or _nearest_built_in(code)
    if guess is None:
        return ""
    town = built_in_airports()[guess].town if guess in built_in_airports() else ""
    return f" Did you mean {guess} ({town})?" if town else f" Did you mean {guess}?"


@cache
def _by_town() -> Mapping[str, str]:
    """Canada's towns. Where one has several airports, one with an IATA code is the likely one."""
    canadian = (airport for airport in built_in_airports().values() if airport.country == "CA")
    ranked = sorted(canadian, key=lambda a: (bool(a.iata), "International" in a.name))
    return {name.upper(): a.icao for a in ranked for name in (a.locality, a.town)}


@cache
def _by_first_letters() -> Mapping[str, list[str]]:
    codes = defaultdict(list)
    for code in built_in_airports():
        codes[code[:2]].append(code)
    return dict(codes)


@lru_cache(maxsize=2048)
def _nearest_built_in(code: str) -> str | None:
    alike = _by_first_letters().get(code[:2], []) if len(code) <= _LONGEST_MISTYPED_CODE else []
    return next(iter(get_close_matches(code, alike, 1, 0.7)), None)


@cache
def _zone_names() -> frozenset[str]:
    return frozenset(files("tzdata").joinpath("zones").read_text(encoding="utf-8").split())


@cache
def zone(name: str) -> ZoneInfo:
    """A zone from the `tzdata` package. `ZoneInfo(name)` would prefer the machine's older rules."""
    if name not in _zone_names():
        raise ValueError(f'no time zone "{name}".{did_you_mean(name, sorted(_zone_names()))}')
    with files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as rules:
        return ZoneInfo.from_file(rules, key=name)
