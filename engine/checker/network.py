"""Distances, flight times and closures, worked out apart from the optimiser's."""

from collections import defaultdict
from collections.abc import Sequence
from math import asin, atan2, ceil, cos, radians, sin, sqrt

import numpy as np
from numpy.typing import NDArray

from engine.model.atlas import built_in_airports
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day, Request

EARTH_RADIUS_NM = 3440.065
# Keeps rounding noise from adding a minute to a leg whose true time is whole.
_NOISE_MIN = 1e-9


class Network:
    def __init__(self, day: Day) -> None:
        self._day = day
        self._places = {a.code: (radians(a.lat), radians(a.lon)) for a in day.airports}
        self._known_min = {(t.aircraft, t.from_, t.to): t.minutes for t in day.flight_times}
        self._turnarounds = {a.code: a.turnaround_min for a in day.airports}
        self._closures: dict[str, list[range]] = defaultdict(list)
        for closure in day.closures:
            self._closures[closure.airport].append(
                range(minute(closure.from_), minute(closure.until))
            )

    def place(self, code: str) -> tuple[float, float] | None:
        """In radians. A person's plan may land at a built-in airport that the day never names."""
        if code in self._places:
            return self._places[code]
        airport = built_in_airports().get(code)
        return None if airport is None else (radians(airport.lat), radians(airport.lon))

    def distance_nm(self, origin: str, destination: str) -> float:
        return EARTH_RADIUS_NM * self._arc_and_course(origin, destination)[0]

    def flight_min(self, aircraft: Aircraft, origin: str, destination: str) -> int:
        for owner in (aircraft.id, None):
            if known := self._known_min.get((owner, origin, destination)):
                return known
        arc, course = self._arc_and_course(origin, destination)
        wind = self._day.wind
        off_nose = radians(wind.from_deg) - course
        along_track_kt = sqrt(aircraft.airspeed_kt**2 - (wind.speed_kt * sin(off_nose)) ** 2)
        ground_kt = along_track_kt - wind.speed_kt * cos(off_nose)
        aloft_min = 60 * EARTH_RADIUS_NM * arc / ground_kt
        return ceil(self._day.rules.leg_overhead_min + aloft_min - _NOISE_MIN)

    def turnaround_min(self, airport: str) -> int:
        own = self._turnarounds.get(airport)
        return self._day.rules.turnaround_min if own is None else own

    def unloading_min(self, airport: str, leaving: Sequence[Request]) -> int:
        """The least stay after a flight, at whose end these patients get off."""
        soiled = any(request.infectious for request in leaving)
        cleaned = self.turnaround_min(airport) + soiled * self._day.rules.disinfection_min
        return max([cleaned, *(request.dropoff_ground_min for request in leaving)])

    def closed_for_min(self, airport: str, at: int) -> int:
        """How much longer the airport stays closed: 0 if it is open."""
        spans = self._closures.get(airport, ())
        return max((span.stop - at for span in spans if at in span), default=0)

    def closed(self, airport: str, minutes: NDArray[np.int64]) -> NDArray[np.bool_]:
        shut = np.zeros(len(minutes), np.bool_)
        for span in self._closures.get(airport, ()):
            shut |= (span.start <= minutes) & (minutes < span.stop)
        return shut

    def first_open_takeoff(self, origin: str, destination: str, ready: int, aloft_min: int) -> int:
        while wait := max(
            self.closed_for_min(origin, ready), self.closed_for_min(destination, ready + aloft_min)
        ):
            ready += wait
        return ready

    def _arc_and_course(self, origin: str, destination: str) -> tuple[float, float]:
        """In radians. The course at the midpoint follows from Clairaut's relation."""
        start, end = self.place(origin), self.place(destination)
        assert start and end, "unknown airports are reported before anything is measured"
        (lat1, lon1), (lat2, lon2) = start, end
        parallels = cos(lat1) * cos(lat2)
        haversine = sin((lat2 - lat1) / 2) ** 2 + parallels * sin((lon2 - lon1) / 2) ** 2
        half_arc = asin(min(1.0, sqrt(haversine)))
        east, north = parallels * sin(lon2 - lon1), (sin(lat2) - sin(lat1)) * cos(half_arc)
        return 2 * half_arc, atan2(east, north)
