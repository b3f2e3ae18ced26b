"""Distances, flight times and closures, worked out apart from the optimiser's."""

from collections import defaultdict
from collections.abc import Sequence
from math import asin, atan2, ceil, cos, hypot, inf, radians, sin, sqrt

import numpy as np
from numpy.typing import NDArray

from engine.checker.winds import Winds, parts_of, position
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
        self.runways = {a.code: a.runways for a in day.airports}
        self.landing_costs = {a.code: a.landing_cost for a in day.airports}
        self.fuel = {a.code for a in day.airports if a.fuel}
        self._winds = Winds(day.winds) if day.winds else None
        self._closures: dict[tuple[str, str], list[range]] = defaultdict(list)
        for closure in day.closures:
            span = range(minute(closure.from_), minute(closure.until))
            for aircraft in closure.aircraft or [each.id for each in day.aircraft]:
                self._closures[aircraft, closure.airport].append(span)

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
        north, east = self._wind(aircraft, origin, destination)
        head_kt = north * cos(course) + east * sin(course)
        cross_kt = east * cos(course) - north * sin(course)
        ground_kt = sqrt(aircraft.airspeed_kt**2 - cross_kt**2) - head_kt
        aloft_min = 60 * EARTH_RADIUS_NM * arc / ground_kt
        return ceil(self._day.rules.leg_overhead_min + aloft_min - _NOISE_MIN)

    def beyond_range_nm(self, aircraft: Aircraft, origin: str, destination: str) -> float:
        longest = aircraft.max_leg_nm
        return 0 if longest is None else max(0, self.distance_nm(origin, destination) - longest)

    def has_a_runway(self, aircraft: Aircraft, airport: str) -> bool:
        """True too where none is known."""
        runways = self.runways.get(airport)
        return not runways or any(
            runway.length_ft >= (aircraft.min_runway_ft or 0)
            and runway.surface in (aircraft.surfaces or [runway.surface])
            for runway in runways
        )

    def can_fly(self, aircraft: Aircraft, origin: str, destination: str) -> bool:
        return (
            destination not in aircraft.barred_airports
            and self.has_a_runway(aircraft, destination)
            and not self.beyond_range_nm(aircraft, origin, destination)
        )

    def quickest_by_fuel_min(self, aircraft: Aircraft, origin: str, destination: str) -> int | None:
        """From takeoff to landing, by Dijkstra's method."""
        waiting, leaves = (self.fuel | {destination}) - {origin}, {origin: 0}
        while leaves and (here := min(leaves, key=leaves.__getitem__)) != destination:
            time = leaves.pop(here)
            waiting.discard(here)
            for stop in (stop for stop in waiting if self.can_fly(aircraft, here, stop)):
                stay = 0 if stop == destination else self.turnaround_min(stop)
                onward = time + self.flight_min(aircraft, here, stop) + stay
                leaves[stop] = int(min(onward, leaves.get(stop, inf)))
        return leaves.get(destination)

    def turnaround_min(self, airport: str) -> int:
        own = self._turnarounds.get(airport)
        return self._day.rules.turnaround_min if own is None else own

    def unloading_min(self, airport: str, leaving: Sequence[Request]) -> int:
        """The least stay after a flight, at whose end these patients get off."""
        soiled = any(request.infectious for request in leaving)
        cleaned = self.turnaround_min(airport) + soiled * self._day.rules.disinfection_min
        return max([cleaned, *(request.dropoff_ground_min for request in leaving)])

    def ever_closed(self, aircraft: str, airport: str) -> bool:
        return (aircraft, airport) in self._closures

    def closed_for_min(self, aircraft: str, airport: str, at: int) -> int:
        """How much longer the airport stays closed to the aircraft: 0 if it is open."""
        spans = self._closures.get((aircraft, airport), ())
        return max((span.stop - at for span in spans if at in span), default=0)

    def closed(self, aircraft: str, airport: str, minutes: NDArray[np.int64]) -> NDArray[np.bool_]:
        shut = np.zeros(len(minutes), np.bool_)
        for span in self._closures.get((aircraft, airport), ()):
            shut |= (span.start <= minutes) & (minutes < span.stop)
        return shut

    def first_open_takeoff(
        self, aircraft: str, origin: str, destination: str, ready: int, aloft_min: int
    ) -> int:
        while wait := max(
            self.closed_for_min(aircraft, origin, ready),
            self.closed_for_min(aircraft, destination, ready + aloft_min),
        ):
            ready += wait
        return ready

    def _wind(self, aircraft: Aircraft, origin: str, destination: str) -> tuple[float, float]:
        if self._winds is None:
            return parts_of(self._day.wind.from_deg, self._day.wind.speed_kt)
        ends = (position(*place) for place in map(self.place, (origin, destination)) if place)
        x, y, z = map(sum, zip(*ends, strict=True))
        length = max(hypot(x, y, z), 1e-12)
        return self._winds.at((x / length, y / length, z / length), aircraft.cruise_ft)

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
