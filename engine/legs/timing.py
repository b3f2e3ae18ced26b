"""When a leg can leave. Times are minutes since 1970.

`solver/kernel/route.py` is the compiled form of these rules, and a property test holds them equal.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day, Request
from engine.model.weather import Closure


class ClosureWait(NamedTuple):
    """A takeoff that a closure put back."""

    airport: str
    opens: int
    takeoff: int
    minutes: int


class Flight(NamedTuple):
    takeoff: int
    landing: int
    waits: tuple[ClosureWait, ...]


class Timing:
    """Times single legs around the day's closures."""

    def __init__(self, day: Day, travel: Travel) -> None:
        self._travel = travel
        self._closures: dict[str, list[tuple[int, int, Closure]]] = defaultdict(list)
        for closure in sorted(day.closures, key=lambda closure: closure.from_):
            period = minute(closure.from_), minute(closure.until)
            self._closures[closure.airport].append((*period, closure))

    @property
    def closed_airports(self) -> Iterable[str]:
        """Those that are closed at some time, to some aircraft."""
        return self._closures.keys()

    def closures(self, aircraft: Aircraft, airport: str) -> Sequence[tuple[int, int]]:
        """When the airport closes to the aircraft and opens again, in order."""
        known = self._closures.get(airport, ())
        return [(since, until) for since, until, each in known if each.applies_to(aircraft.id)]

    def earliest_flight(
        self,
        aircraft: Aircraft,
        origin: str,
        destination: str,
        ready: int,
        on_board: Iterable[Request] = (),
    ) -> Flight:
        """The first flight from `ready` on that both airports and the patients' dropoffs allow."""
        flight_min = self._travel.flight_min(aircraft, origin, destination)
        takeoff = ready
        for request in on_board:
            if request.dropoff_after and request.destination == destination:
                takeoff = max(takeoff, minute(request.dropoff_after) - flight_min)
        # A closure of the destination bars the takeoffs that would land in it.
        barred = sorted(
            (closes - lead_min, opens - lead_min, airport, opens)
            for airport, lead_min in ((origin, 0), (destination, flight_min))
            for closes, opens in self.closures(aircraft, airport)
        )
        waits = []
        for since, until, airport, opens in barred:
            if since <= takeoff < until:
                waits.append(ClosureWait(airport, opens, until, until - takeoff))
                takeoff = until
        return Flight(takeoff, takeoff + flight_min, tuple(waits))


def ready_minute(day: Day, request: Request) -> int:
    """The earliest pickup, which is also where the cost of delay starts."""
    return minute(request.pickup_after) if request.pickup_after else day.calendar.midnight


def turnaround_min(day: Day, airport: str) -> int:
    """The least stay between any two flights at the airport."""
    for listed in day.airports:
        if listed.turnaround_min is not None and listed.code == airport:
            return listed.turnaround_min
    return day.rules.turnaround_min


def stay_min(
    day: Day, airport: str, getting_off: Iterable[Request], boarding: Iterable[Request] = ()
) -> int:
    """The least stay after a landing at which these patients get off and on."""
    least = turnaround = turnaround_min(day, airport)
    for request in getting_off:
        cleaned = turnaround + request.infectious * day.rules.disinfection_min
        least = max(least, cleaned, request.dropoff_ground_min)
    return max([least, *(request.pickup_ground_min for request in boarding)])


def boarded_by(day: Day, request: Request, on_ground_since: int) -> int:
    """The earliest takeoff with the patient, for a crew that has been at the origin since then."""
    return max(ready_minute(day, request), on_ground_since + request.pickup_ground_min)
