"""How far and how long: great circles, the wind triangle and known flight times."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.legs.runways import may_land, needs_a_runway
from engine.model.airports import Airport
from engine.model.day import Aircraft, Day
from engine.model.weather import WindSample
from engine.model.wind_field import Floats, WindField, as_vector, unit_vectors

EARTH_RADIUS_NM = 3440.065
NO_LEG = 10**6
"""The minutes given for a leg that an aircraft cannot fly: longer than any duty."""

Place = tuple[float, float]
"""A latitude and a longitude, in degrees."""


class Travel:
    """Distances and flight times between airports, in the day's wind."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self.index = {airport.code: place for place, airport in enumerate(day.airports)}
        self._places = tuple((airport.lat, airport.lon) for airport in day.airports)
        points = _points(self._places)
        self.distances_nm, self._course = great_circles(points[:, None], points[None, :])
        self._in_the_wind: dict[tuple[float, float], NDArray[np.int64]] = {}
        self._by_aircraft: dict[str, NDArray[np.int64]] = {}
        self._unusable: dict[tuple[object, ...], list[bool]] = {}

    def airport(self, code: str) -> Airport:
        return self.day.airports[self.index[code]]

    def distance_nm(self, origin: str, destination: str) -> float:
        return float(self.distances_nm[self.index[origin], self.index[destination]])

    def flight_min(self, aircraft: Aircraft, origin: str, destination: str) -> int:
        """How long the leg takes, whether or not the aircraft may fly it."""
        return int(self.minutes(aircraft)[self.index[origin], self.index[destination]])

    def in_range(self, aircraft: Aircraft, origin: str, destination: str) -> bool:
        return self.distance_nm(origin, destination) <= (aircraft.max_leg_nm or np.inf)

    def out_of_range(self, aircraft: Aircraft) -> NDArray[np.bool_]:
        """The opposite of `in_range`, for every pair of airports."""
        return self.distances_nm > (aircraft.max_leg_nm or np.inf)

    def can_land(self, aircraft: Aircraft, airport: str) -> bool:
        return may_land(aircraft, self.airport(airport))

    def can_fly(self, aircraft: Aircraft, origin: str, destination: str) -> bool:
        return self.in_range(aircraft, origin, destination) and self.can_land(aircraft, destination)

    def minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """`flight_min` for every pair of airports."""
        if aircraft.id not in self._by_aircraft:
            minutes = self._computed_minutes(aircraft).copy()
            for owner in (None, aircraft.id):
                for known in self.day.flight_times:
                    if known.aircraft == owner and {known.from_, known.to} <= self.index.keys():
                        minutes[self.index[known.from_], self.index[known.to]] = known.minutes
            self._by_aircraft[aircraft.id] = minutes
        return self._by_aircraft[aircraft.id]

    def lawful_minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """`minutes`, with `NO_LEG` wherever `can_fly` says no."""
        minutes = self.minutes(aircraft).copy()
        minutes[self.out_of_range(aircraft)] = NO_LEG
        if aircraft.barred_airports or needs_a_runway(aircraft):
            minutes[:, self._unusable_by(aircraft)] = NO_LEG
        np.fill_diagonal(minutes, 0)
        return minutes

    @cached_property
    def landing_costs(self) -> Floats:
        """Each airport's own."""
        return np.array([airport.landing_cost for airport in self.day.airports], np.float64)

    def _unusable_by(self, aircraft: Aircraft) -> list[bool]:
        needs = aircraft.barred_airports, aircraft.min_runway_ft, aircraft.surfaces
        if needs not in self._unusable:
            self._unusable[needs] = [not may_land(aircraft, each) for each in self.day.airports]
        return self._unusable[needs]

    def _computed_minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        key = aircraft.airspeed_kt, aircraft.cruise_ft if self.day.winds else 0
        if key not in self._in_the_wind:
            wind = self._wind(aircraft.cruise_ft) * np.exp(-1j * self._course)
            head_kt, cross_kt = wind.real, wind.imag
            ground_kt = np.sqrt(aircraft.airspeed_kt**2 - cross_kt**2) - head_kt
            aloft_min = 60 * self.distances_nm / np.maximum(ground_kt, 1e-9)
            # Rounding noise must not add a minute to a leg that lasts a whole number of them.
            minutes = np.ceil(self.day.rules.leg_overhead_min + aloft_min - 1e-9)
            np.fill_diagonal(minutes, 0)
            self._in_the_wind[key] = np.minimum(minutes, NO_LEG).astype(np.int64)
        return self._in_the_wind[key]

    def _wind(self, altitude_ft: float) -> NDArray[np.complex128]:
        if self.day.winds:
            return _midpoint_winds(self._places, self.day.winds, altitude_ft)
        return np.array(as_vector(self.day.wind))


def distances_nm(place: Place, others: tuple[Place, ...]) -> Floats:
    cosines = _points(others) @ _points((place,))[0]
    return np.asarray(EARTH_RADIUS_NM * np.arccos(np.clip(cosines, -1, 1)))


def _points(places: tuple[Place, ...]) -> Floats:
    return unit_vectors(*np.radians(places).reshape(-1, 2).T)


# A repair, its reasons and its options each build their own `Travel`.
@lru_cache(maxsize=16)
def _midpoint_winds(
    places: tuple[Place, ...], samples: tuple[WindSample, ...], altitude_ft: float
) -> NDArray[np.complex128]:
    points = _points(places)
    middles = (points[None, :] + points[:, None]).reshape(-1, 3)
    middles /= np.maximum(np.linalg.norm(middles, axis=1, keepdims=True), 1e-12)
    return WindField(samples, altitude_ft).at(middles).reshape(len(places), len(places))


def great_circles(origins: Floats, destinations: Floats) -> tuple[Floats, Floats]:
    """The distance, and the true course at the midpoint in radians, between unit vectors."""
    # At the midpoint of a great circle, the direction of travel is parallel to the chord.
    chord, middle = destinations - origins, destinations + origins
    chord_length, middle_length = np.linalg.norm(chord, axis=-1), np.linalg.norm(middle, axis=-1)
    eastward = middle[..., 0] * chord[..., 1] - middle[..., 1] * chord[..., 0]
    northward = chord[..., 2] * middle_length
    distance_nm = 2 * EARTH_RADIUS_NM * np.arctan2(chord_length, middle_length)
    return distance_nm, np.arctan2(eastward, northward)
