"""The soonest trip for one patient alone: straight to the origin, the destination, and home."""

from collections import defaultdict
from typing import NamedTuple

from engine.flight import ready_minute
from engine.model.calendar import minute
from engine.model.day import Aircraft, Request
from engine.state.legs import ground_min, shape
from engine.work import Start, Work


class Wait(NamedTuple):
    """A takeoff that a closure put back."""

    airport: str
    opens: int
    takeoff: int
    minutes: int


class Trip(NamedTuple):
    pickup: int
    dropoff: int
    home: int
    working_min: int
    """From the first takeoff to the last landing, if it never had to wait."""
    waits: list[Wait]


class Trips:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._closures: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for closure in work.day.closures:
            self._closures[closure.airport].append((minute(closure.from_), minute(closure.until)))

    def straight(self, start: Start, request: Request) -> Trip:
        """The trip, whether or not it keeps the limits."""
        day, aircraft = self._work.day, start.aircraft
        origin, destination = request.origin, request.destination
        ready, working_min = _first_takeoff(start, request), 0
        waits: list[Wait] = []
        if start.airport != origin:
            takeoff, aloft_min = self._leg(aircraft, start.airport, origin, ready, waits)
            working_min = aloft_min + day.rules.turnaround_min
            ready = takeoff + working_min
        ready = max(ready, ready_minute(day, request))
        if request.dropoff_after:
            direct_min = self._work.chart.flight_min(aircraft, origin, destination)
            ready = max(ready, minute(request.dropoff_after) - direct_min)
        pickup, ride_min = self._leg(aircraft, origin, destination, ready, waits)
        home = dropoff = pickup + ride_min
        if destination != aircraft.base:
            stay_min = ground_min(day.rules, [request])
            takeoff, aloft_min = self._leg(
                aircraft, destination, aircraft.base, home + stay_min, waits
            )
            home, working_min = takeoff + aloft_min, working_min + stay_min + aloft_min
        return Trip(pickup, dropoff, home, working_min + ride_min, waits)

    def _leg(
        self, aircraft: Aircraft, origin: str, destination: str, takeoff: int, waits: list[Wait]
    ) -> tuple[int, int]:
        """The first takeoff from this one on that closures allow, and the minutes aloft."""
        aloft_min = self._work.chart.flight_min(aircraft, origin, destination)
        blocked = [
            (closes - lead, opens - lead, airport, opens)
            for airport, lead in ((origin, 0), (destination, aloft_min))
            for closes, opens in self._closures.get(airport, ())
        ]
        for since, until, airport, opens in sorted(blocked):
            if since <= takeoff < until:
                waits.append(Wait(airport, opens, until, until - takeoff))
                takeoff = until
        return takeoff, aloft_min


def _first_takeoff(start: Start, request: Request) -> int:
    if start.standing and shape(start.standing[0]) in (
        (start.airport, request.origin, frozenset()),
        (request.origin, request.destination, frozenset([request.id])),
    ):
        return max(start.ready, min(start.notice_until, start.standing[0].takeoff))
    return max(start.ready, start.notice_until)
