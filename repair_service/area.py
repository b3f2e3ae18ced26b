"""Where a fleet works, and doubts about the airports that do not belong there.

Nearly any three letters are the code of some airport, so a hospital's initials or a slip of the
hand can send a plan to another continent.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from engine import Day, Problem
from engine.legs.travel import EARTH_RADIUS_NM
from engine.model.atlas import built_in_airports, resolve_airport

FAR_NM = 1000
FAR_ABROAD_NM = 500

_SAME_PLACE_NM = 60
_AIRPORT_FIELDS = ("origin", "destination", "base", "airport", "airports", "from", "to")


class Place(NamedTuple):
    code: str
    lat: float
    lon: float
    name: str = ""
    country: str = ""
    timezone: str = ""
    full_name: str = ""

    @property
    def is_own(self) -> bool:
        """Only the day knows it."""
        return not self.country

    def distance_nm(self, other: "Place") -> float:
        lat, other_lat = math.radians(self.lat), math.radians(other.lat)
        across = math.cos(lat) * math.cos(other_lat) * math.cos(math.radians(self.lon - other.lon))
        cosine = math.sin(lat) * math.sin(other_lat) + across
        return EARTH_RADIUS_NM * math.acos(max(-1, min(1, cosine)))

    def __str__(self) -> str:
        return f"{self.code} ({self.name})" if self.name else self.code


class Doubt(NamedTuple):
    message: str
    is_grave: bool = False
    """It is almost surely a slip, and there is a plainer way to write the place if it is not."""


class Area:
    def __init__(self, day: Mapping[str, Any]) -> None:
        """`day` is a document, which may be partial or faulty."""
        self._listed: dict[str, Place] = {}
        for airport in _objects(day, "airports"):
            with suppress(KeyError, OverflowError, TypeError, ValueError):
                place = Place(str(airport["code"]), float(airport["lat"]), float(airport["lon"]))
                if abs(place.lat) <= 90 and abs(place.lon) <= 180:
                    self._listed[place.code] = place
        # An airport that is listed without a sound position is refused by itself, not at each use.
        self._codes = {str(airport.get("code")) for airport in _objects(day, "airports")}
        bases = (self.find(str(aircraft.get("base"))) for aircraft in _objects(day, "aircraft"))
        self._bases = set(filter(None, bases))

    @classmethod
    def of(cls, day: Day) -> "Area":
        return cls(day.model_dump(include={"airports", "aircraft"}))

    @cached_property
    def countries(self) -> set[str]:
        return {base.country for base in self._bases if base.country} or {"CA"}

    def find(self, typed: str) -> Place | None:
        if self._codes.isdisjoint((typed, typed.upper())) and _built_in(typed.upper()) is None:
            return None
        code = resolve_airport(typed, self._codes)
        known, listed = _built_in(code), self._listed.get(code)
        # A day may give a built-in code to a place of its own, which must not borrow the name.
        is_moved = listed and not (known and known.distance_nm(listed) < _SAME_PLACE_NM)
        return listed if is_moved else known

    def is_far(self, place: Place) -> bool:
        return self._distance_nm(place) > FAR_NM

    def doubt(self, typed: str) -> Doubt | None:
        if (place := self.find(typed)) is None:
            return None
        return self._namesake(typed.upper(), place) or self._remoteness(typed.upper(), place)

    def warnings(self, document: object) -> tuple[Problem, ...]:
        """For a day or an event as it was typed: each doubted airport, where it is first named."""
        first: dict[str, str] = {}
        for path, typed in _airports_in(document, ""):
            first.setdefault(typed.strip(), path)
        named = set(filter(None, map(self.find, first)))
        doubts = {
            path: self.doubt(typed) or self._stray_base(typed, named)
            for typed, path in first.items()
        }
        return tuple(Problem(field=path, message=d.message) for path, d in doubts.items() if d)

    def _distance_nm(self, place: Place) -> float:
        return min(map(place.distance_nm, self._bases), default=0)

    def _namesake(self, typed: str, place: Place) -> Doubt | None:
        """Canadians drop the C from a code, and what is left may be another airport's IATA code."""
        other = None if place.is_own or len(typed) != len("YQT") else self.find(f"C{typed}")
        if not other or other.country != "CA" or "CA" not in self.countries:
            return None
        is_unlikely = self._distance_nm(other) > max(FAR_ABROAD_NM, 2 * self._distance_nm(place))
        if is_unlikely or other.distance_nm(place) < _SAME_PLACE_NM:
            return None
        message = f"{typed} is the code of {place}, and not of {other}"
        return Doubt(f"{message}. Write {other.code} or {place.code}", is_grave=True)

    def _remoteness(self, typed: str, place: Place) -> Doubt | None:
        distance = self._distance_nm(place)
        abroad = not place.is_own and place.country not in self.countries
        if distance <= (FAR_ABROAD_NM if abroad else FAR_NM):
            return None
        where = f"{place.code} ({place.name}, {place.country})" if abroad else str(place)
        subject = f"{where} is" if typed == place.code.upper() else f"{typed} is {where},"
        message = f"{subject} {distance:,.0f} nm from the fleet's nearest base"
        if place.is_own and not self.is_far(place._replace(lon=-place.lon)):
            return Doubt(f"{message}. Should its longitude be {-place.lon:g}?", is_grave=True)
        if abroad and distance > FAR_NM and typed != place.code:
            return Doubt(f"{message}. If that is meant, write {place.code}", is_grave=True)
        return Doubt(message)

    def _stray_base(self, typed: str, named: set[Place]) -> Doubt | None:
        """A base is no distance from the fleet, so it is held against the other places."""
        base = self.find(typed)
        if base is None or base not in self._bases or len(self._bases) == 1:
            return None
        distance = min(map(base.distance_nm, (named | self._bases) - {base}))
        if distance <= FAR_NM:
            return None
        return Doubt(f"{base} is {distance:,.0f} nm from the rest of the fleet and its work")


@lru_cache(maxsize=256)
def timezone_at(place: Place) -> str:
    """A day's own airport keeps the time of the nearest one that is built in."""
    airports = filter(None, map(_built_in, built_in_airports()))
    return place.timezone or min(airports, key=place.distance_nm).timezone


def names_airports(document: object) -> bool:
    return any(_airports_in(document, ""))


def _built_in(code: str) -> Place | None:
    if (known := built_in_airports().get(code)) is None:
        return None
    name = known.town or known.name
    return Place(known.icao, known.lat, known.lon, name, known.country, known.timezone, known.name)


def _objects(day: Mapping[str, Any], part: str) -> list[Mapping[str, Any]]:
    items = day.get(part)
    return [i for i in items if isinstance(i, Mapping)] if isinstance(items, list | tuple) else []


def _airports_in(value: object, path: str, is_airport: bool = False) -> Iterator[tuple[str, str]]:
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _airports_in(inner, f"{path}.{name}".lstrip("."), name in _AIRPORT_FIELDS)
    elif isinstance(value, list | tuple):
        for index, inner in enumerate(value):
            yield from _airports_in(inner, f"{path}[{index}]", is_airport)
    elif is_airport and isinstance(value, str):
        yield path, value
