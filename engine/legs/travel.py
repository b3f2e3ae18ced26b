"""How far and how long: great circles, the wind triangle and known flight times."""

import numpy as np
from numpy.typing import NDArray

from engine.model.day import Aircraft, Day

EARTH_RADIUS_NM = 3440.065
NO_LEG = 10**6
"""The minutes given for a leg that an aircraft cannot fly: longer than any duty."""


class Travel:
    """Distances and flight times between airports, in the day's wind."""

    def __init__(self, day: Day) -> None:
        self._day, airports = day, day.airports
        self.index = {airport.code: place for place, airport in enumerate(airports)}
        lat = np.radians([airport.lat for airport in airports])
        lon = np.radians([airport.lon for airport in airports])
        self._distance_nm, course = _great_circles(lat, lon)
        off_nose = np.radians(day.wind.from_deg) - course
        self._head_kt = day.wind.speed_kt * np.cos(off_nose)
        self._cross_kt = day.wind.speed_kt * np.sin(off_nose)
        self._by_airspeed: dict[float, NDArray[np.int64]] = {}
        self._by_aircraft: dict[str, NDArray[np.int64]] = {}

    def distance_nm(self, origin: str, destination: str) -> float:
        return float(self._distance_nm[self.index[origin], self.index[destination]])

    def flight_min(self, aircraft: Aircraft, origin: str, destination: str) -> int:
        """How long the leg takes, whether or not the aircraft may fly it."""
        return int(self.minutes(aircraft)[self.index[origin], self.index[destination]])

    def can_fly(self, aircraft: Aircraft, origin: str, destination: str) -> bool:
        in_range = self.distance_nm(origin, destination) <= (aircraft.max_leg_nm or np.inf)
        return in_range and destination not in aircraft.barred_airports

    def minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """`flight_min` for every pair of airports."""
        if aircraft.id not in self._by_aircraft:
            minutes = self._in_wind(aircraft.airspeed_kt).copy()
            for owner in (None, aircraft.id):
                for known in self._day.flight_times:
                    if known.aircraft == owner and {known.from_, known.to} <= self.index.keys():
                        minutes[self.index[known.from_], self.index[known.to]] = known.minutes
            self._by_aircraft[aircraft.id] = minutes
        return self._by_aircraft[aircraft.id]

    def lawful_minutes(self, aircraft: Aircraft) -> NDArray[np.int64]:
        """`minutes`, with `NO_LEG` wherever `can_fly` says no."""
        minutes = self.minutes(aircraft).copy()
        minutes[self._distance_nm > (aircraft.max_leg_nm or np.inf)] = NO_LEG
        for code in self.index.keys() & aircraft.barred_airports:
            minutes[:, self.index[code]] = NO_LEG
        np.fill_diagonal(minutes, 0)
        return minutes

    def _in_wind(self, airspeed_kt: float) -> NDArray[np.int64]:
        if airspeed_kt not in self._by_airspeed:
            ground_kt = np.sqrt(airspeed_kt**2 - self._cross_kt**2) - self._head_kt
            aloft_min = 60 * self._distance_nm / np.maximum(ground_kt, 1e-9)
            # Rounding noise must not add a minute to a leg that lasts a whole number of them.
            minutes = np.minimum(
                np.ceil(self._day.rules.leg_overhead_min + aloft_min - 1e-9), NO_LEG
            )
            np.fill_diagonal(minutes, 0)
            self._by_airspeed[airspeed_kt] = minutes.astype(np.int64)
        return self._by_airspeed[airspeed_kt]


def distances_nm(place: tuple[float, float], others: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each place is a latitude and a longitude, in degrees."""
    here, there = _unit_vectors(*np.radians(place)), _unit_vectors(*np.radians(others).T)
    return np.asarray(EARTH_RADIUS_NM * np.arccos(np.clip(there @ here, -1, 1)))


def _unit_vectors(lat: NDArray[np.float64], lon: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def _great_circles(
    lat: NDArray[np.float64], lon: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The distance, and the true course at the midpoint in radians, for every ordered pair."""
    points = _unit_vectors(lat, lon)
    # At the midpoint of a great circle, the direction of travel is parallel to the chord.
    chord = points[None, :] - points[:, None]
    middle = points[None, :] + points[:, None]
    chord_length, middle_length = np.linalg.norm(chord, axis=-1), np.linalg.norm(middle, axis=-1)
    eastward = middle[..., 0] * chord[..., 1] - middle[..., 1] * chord[..., 0]
    northward = chord[..., 2] * middle_length
    distance_nm = 2 * EARTH_RADIUS_NM * np.arctan2(chord_length, middle_length)
    return distance_nm, np.arctan2(eastward, northward)
