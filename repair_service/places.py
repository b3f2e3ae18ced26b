"""Airports and zones as a person needs them: names, a search, and offsets from UTC."""

import datetime as dt
import heapq
import unicodedata
from functools import cache

from engine import Day
from engine.model.airports import Airport
from engine.model.atlas import BuiltInAirport, built_in_airports, zone
from engine.model.calendar import Calendar
from engine.model.fields import Moment
from engine.model.plan import Output

_DAY_MIN = 24 * 60
_SAME_PLACE_DEG = 1


class AirportInfo(Output):
    code: str
    """The code to use in a day or an event."""
    iata: str = ""
    name: str = ""
    town: str = ""
    region: str = ""
    country: str = ""
    lat: float
    lon: float
    timezone: str | None = None
    """Null for an airport that only the day knows."""
    utc_offset_min: int | None = None
    """At noon there on the date."""


class Offset(Output):
    since: Moment
    utc_offset_min: int
    abbreviation: str


def describe_airport(airport: Airport, date: dt.date) -> AirportInfo:
    known = built_in_airports().get(airport.code)
    # A day may give a built-in code to a place of its own, which must not borrow the name.
    if known and abs(known.lat - airport.lat) + abs(known.lon - airport.lon) < _SAME_PLACE_DEG:
        own = airport.model_dump(include={"code", "lat", "lon"})
        return _describe(known, date).model_copy(update=own | {"name": airport.name or known.name})
    return AirportInfo(**airport.model_dump())


def search_airports(text: str, date: dt.date, day: Day | None, limit: int) -> list[AirportInfo]:
    """Best first: a code, then the day's own airports, then those of the same countries."""
    words = _plain(text).split()
    own = [describe_airport(airport, date) for airport in day.airports] if day else []
    codes = {info.code for info in own}
    countries = {info.country for info in own if info.country} or _countries_in(day)

    def matches(index: str) -> bool:
        return all(f" {word}" in index for word in words)

    def rank(place: AirportInfo | BuiltInAirport) -> tuple[object, ...]:
        code = place.code if isinstance(place, AirportInfo) else place.icao
        return (
            text.strip().upper() not in (code.upper(), place.iata),
            code not in codes,
            place.country not in countries,
            not place.iata,
            code,
        )

    longest = " " + max(words, key=len, default="")
    found: list[AirportInfo | BuiltInAirport] = [
        *(info for info in own if matches(_words(info.code, info) + _locality(info))),
        *(
            a
            for index, a in _index()
            if longest in index and a.icao not in codes and matches(index)
        ),
    ]
    best = heapq.nsmallest(limit, found, key=rank)
    return [place if isinstance(place, AirportInfo) else _describe(place, date) for place in best]


def _countries_in(day: Day | None) -> set[str]:
    """For a day that has no airports yet, its zone tells."""
    found = {a.country for _, a in _index() if a.timezone == day.timezone} if day else set()
    return found or {"CA"}


def zone_offsets(calendar: Calendar) -> tuple[Offset, ...]:
    """A browser's own rules may be older than ours, so it is told the offsets."""
    offsets: list[Offset] = []
    for minute in range(calendar.midnight - _DAY_MIN, calendar.midnight + 4 * _DAY_MIN, 15):
        local = dt.datetime.fromtimestamp(minute * 60, zone(calendar.timezone))
        if not offsets or offsets[-1].utc_offset_min != _offset_min(local):
            since, name = calendar.moment(minute), local.tzname() or ""
            offsets.append(
                Offset(since=since, utc_offset_min=_offset_min(local), abbreviation=name)
            )
    return tuple(offsets)


def _describe(airport: BuiltInAirport, date: dt.date) -> AirportInfo:
    noon = dt.datetime.combine(date, dt.time(12), zone(airport.timezone))
    return AirportInfo(code=airport.icao, utc_offset_min=_offset_min(noon), **airport._asdict())


def _offset_min(moment: dt.datetime) -> int:
    return (moment.utcoffset() or dt.timedelta()) // dt.timedelta(minutes=1)


@cache
def _index() -> list[tuple[str, BuiltInAirport]]:
    airports = (a for code, a in built_in_airports().items() if code == a.icao)
    return [(f"{_words(a.icao, a)} {_plain(a.locality)}", a) for a in airports]


def _words(code: str, place: AirportInfo | BuiltInAirport) -> str:
    return " " + _plain(f"{code} {place.iata} {place.town} {place.name}")


def _locality(place: AirportInfo) -> str:
    return " " + _plain(built_in_airports()[place.code].locality) if place.timezone else ""


def _plain(text: str) -> str:
    """Lower case, without accents or punctuation."""
    return unicodedata.normalize("NFKD", text.casefold()).translate(_PLAIN)


_PLAIN = dict.fromkeys(range(0x300, 0x370), "") | {ord(mark): " " for mark in "-/.,'()"}
