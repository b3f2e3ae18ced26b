"""The rule that keeps an aircraft from a request, even if it had nothing else to do."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.explain.phrases import counted
from engine.explain.trips import Trip, straight_trip
from engine.legs.limits import care_shortfall, latest_dropoff, latest_pickup, ride_limit_min, seats
from engine.model.day import Aircraft, Request
from engine.state.remaining.situation import Situation
from engine.work import Job, Start

# From the aircraft that is furthest from serving a request to the one that is nearest.
_STAGES = (
    ("level_of_care",),
    ("stretchers",),
    ("escorts",),
    ("barred_airport", "range"),
    ("out_of_service", "stranded", "locked"),
    ("request_limit",),
    ("ride_time", "pickup_window", "deadline", "duty", "closure"),
    ("pinned", "barred"),
)
_STAGE = {reason: stage for stage, reasons in enumerate(_STAGES) for reason in reasons}
_LATE = {
    "pickup_window": "would pick up at {at}, {late} min after the latest pickup of {by}",
    "deadline": "would drop off at {at}, {late} min after the deadline of {by}",
    "duty": "would be home at {at}, {late} min after its duty ends at {by}",
}


@dataclass(frozen=True)
class Obstacle:
    reason: str
    clause: str
    """What follows the aircraft's id in a sentence."""
    excess: float = 0

    @property
    def may_yield_to_other_work(self) -> bool:
        """A stop for another patient can break a leg that is too long, or be a short cut."""
        return self.reason in (*_LATE, "range", "ride_time", "closure")

    @property
    def distance(self) -> tuple[int, float]:
        """Least for the aircraft that comes nearest."""
        return -_STAGE[self.reason], self.excess


class Obstacles:
    """Quick answers that need no search. They leave out other work, on board or not."""

    def __init__(self, situation: Situation) -> None:
        self._work, self._state = situation.work, situation.history.state
        self.starts = {start.aircraft.id: start for start in self._work.starts}

    def between(self, aircraft: Aircraft, job: Job) -> Obstacle | None:
        start = self.starts.get(aircraft.id)
        if start:
            return self.facing(start, job)
        return next(_misfits(aircraft, job.request), None) or self._absence(aircraft)

    def facing(self, start: Start, job: Job) -> Obstacle | None:
        return (
            next(_misfits(start.aircraft, job.request), None)
            or next(self._unflyable_legs(start, job.request), None)
            or self._full_day(start, job.request)
            or self._overrun(start, job.request)
            or self._order(start.aircraft, job)
        )

    def _absence(self, aircraft: Aircraft) -> Obstacle:
        if self._state.out_of_service(aircraft.id):
            return Obstacle("out_of_service", "is out of service")
        if aircraft.id in self._state.locks:
            return Obstacle("locked", "is locked to its route")
        return Obstacle(
            "stranded", f"cannot fly straight home to {aircraft.base} within its limits"
        )

    def _order(self, aircraft: Aircraft, job: Job) -> Obstacle | None:
        if aircraft.id not in job.barred:
            return None
        if (job.request.id, aircraft.id) in self._state.bars:
            return Obstacle("barred", f"is barred from {job.request.id}")
        pin = self._state.pins[job.request.id]
        return Obstacle("pinned", f"may not take {job.request.id}, which is pinned to {pin}")

    def _unflyable_legs(self, start: Start, request: Request) -> Iterator[Obstacle]:
        aircraft, here = start.aircraft, start.airport
        for stop in (request.origin, request.destination, aircraft.base):
            if stop != here and stop in aircraft.barred_airports:
                yield Obstacle("barred_airport", f"cannot land at {stop}")
            longest = aircraft.max_leg_nm
            if longest and (miles := self._work.travel.distance_nm(here, stop)) > longest:
                clause = f"flies legs of up to {longest:g} nm, and {here} to {stop} is {miles:.0f}"
                yield Obstacle("range", clause, miles - longest)
            here = stop

    def _full_day(self, start: Start, request: Request) -> Obstacle | None:
        if start.slots or not request.routine:
            return None
        limit = counted(self._work.day.rules.max_requests_per_aircraft, "non-urgent request")
        return Obstacle("request_limit", f"has reached its limit of {limit}")

    def _overrun(self, start: Start, request: Request) -> Obstacle | None:
        """The limit that the trip misses by most, or the closure that makes it miss."""
        trip = straight_trip(self._work, start, request)
        misses = [*self._patient_limits(start, request, trip), *self._duty_limits(start, trip)]
        return max(misses, key=lambda miss: miss.excess, default=None)

    def _patient_limits(self, start: Start, request: Request, trip: Trip) -> Iterator[Obstacle]:
        if not request.routine:
            return
        ride_min = trip.dropoff - trip.pickup
        # The limit is slow to work out, and few are below the direct leg.
        may_bind = request.max_time_min or self._work.day.rules.max_ride_factor < 1
        if may_bind and ride_min > (
            limit := ride_limit_min(self._work.day, self._work.travel, start.aircraft, request)
        ):
            clause = f"needs {ride_min} min for the flight, and the limit on board is {limit}"
            yield Obstacle("ride_time", clause, ride_min - limit)
        if (by := latest_pickup(request)) and trip.pickup > by:
            yield self._late("pickup_window", trip.pickup, by, trip)
        if (by := latest_dropoff(request)) and trip.dropoff > by:
            yield self._late("deadline", trip.dropoff, by, trip)

    def _duty_limits(self, start: Start, trip: Trip) -> Iterator[Obstacle]:
        if trip.home > start.duty_end:
            yield self._late("duty", trip.home, start.duty_end, trip)
        if start.duty_min and trip.working_min > start.duty_min:
            clause = f"would work for {trip.working_min} min, and its duty is {start.duty_min}"
            yield Obstacle("duty", clause, trip.working_min - start.duty_min)

    def _late(self, reason: str, at: int, by: int, trip: Trip) -> Obstacle:
        clock_time = self._work.day.calendar.clock_time
        clause = _LATE[reason].format(at=clock_time(at), late=at - by, by=clock_time(by))
        waits = [wait for wait in trip.waits if wait.takeoff <= at]
        if sum(wait.minutes for wait in waits) < at - by:
            return Obstacle(reason, clause, at - by)
        wait = max(waits, key=lambda wait: wait.minutes)
        closed = f"must wait for {wait.airport} to open at {clock_time(wait.opens)}"
        return Obstacle("closure", f"{closed}, and {clause}", at - by)


def _misfits(aircraft: Aircraft, request: Request) -> Iterator[Obstacle]:
    needs = f"and {request.id} needs"
    offered, needed = aircraft.level_of_care, request.level_of_care
    if short := care_shortfall(aircraft, request):
        yield Obstacle("level_of_care", f"gives {offered} care, {needs} {needed} care", short)
    if (short := request.stretchers - aircraft.stretchers) > 0:
        clause = f"has {counted(aircraft.stretchers, 'stretcher')}, {needs} {request.stretchers}"
        yield Obstacle("stretchers", clause, short)
    elif request.escorts > (free := seats(aircraft, request.stretchers)):
        clause = f"has {counted(free, 'escort seat')}, {needs} {request.escorts}"
        yield Obstacle("escorts", clause, request.escorts - free)
