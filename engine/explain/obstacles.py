"""The rule that keeps an aircraft from a request, even if it had nothing else to do."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine.assembly.hindrances import in_words
from engine.explain.phrases import counted
from engine.explain.trips import Trip, straight_trip
from engine.legs.fuel import may_refuel
from engine.legs.limits import (
    care_shortfall,
    latest_dropoff,
    latest_pickup,
    leg_limit,
    overweight_kg,
    ride_limit_min,
    seats,
    seats_needed,
)
from engine.legs.runways import landing_fault
from engine.model.day import Aircraft, Request
from engine.state.flown.shifts import handed_on
from engine.state.remaining.situation import Situation
from engine.work import Job, Start

# From the aircraft that is furthest from serving a request to the one that is nearest.
_STAGES = (
    ("outbound_unserved", "carried_over"),
    ("level_of_care",),
    ("stretchers",),
    ("escorts", "seats"),
    ("weight",),
    ("barred_airport", "runway", "range"),
    ("out_of_service", "stranded", "locked", "away_from_base"),
    ("taken_over",),
    ("request_limit",),
    ("ride_time", "pickup_window", "deadline", "duty", "flight_hours", "closure", "outage"),
    ("promised",),
    ("pinned", "barred"),
)
_STAGE = {reason: stage for stage, reasons in enumerate(_STAGES) for reason in reasons}
_LATE = {
    "pickup_window": "would pick up at {at}, {late} min after the latest pickup of {by}",
    "deadline": "would drop off at {at}, {late} min after the deadline of {by}",
    "duty": "would be home at {at}, {late} min after its duty ends at {by}",
    "taken_over": "would be home at {at}, and a later shift took over at {by}",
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
        return self.reason in (
            *_LATE,
            "range",
            "ride_time",
            "flight_hours",
            "closure",
            "outage",
            "outbound_unserved",
            "promised",
        )

    @property
    def distance(self) -> tuple[int, float]:
        """Least for the aircraft that comes nearest."""
        return -_STAGE[self.reason], self.excess


class Obstacles:
    """Quick answers that need no search. They leave out other work, on board or not."""

    def __init__(self, situation: Situation) -> None:
        self._work, self._state = situation.work, situation.history.state
        self._situation, self._dropoffs = situation, situation.history.standing.dropoffs
        self.starts = {start.aircraft.id: start for start in self._work.starts}

    def between(self, aircraft: Aircraft, job: Job) -> Obstacle | None:
        start = self.starts.get(aircraft.id)
        if start:
            return self.facing(start, job)
        return self._unfit(aircraft, job) or self._absence(aircraft)

    def _released(self, job: Job) -> Job:
        """A return, held until the plan lands its outbound trip."""
        dropoff = self._dropoffs.get(job.outbound or "")
        return replace(job, not_before=max(job.not_before, dropoff[1])) if dropoff else job

    def missing_outbound(self, job: Job) -> str | None:
        """What has become of a return's outbound trip, if it is not to be flown."""
        outbound = job.request.return_of
        if outbound is None or job.request.id in self._situation.history.rides:
            return None
        if outbound not in self._state.requests:
            return f"{outbound} has been cancelled"
        return (
            f"{outbound} is unserved" if job.outbound and outbound not in self._dropoffs else None
        )

    def facing(self, start: Start, job: Job) -> Obstacle | None:
        return (
            self._unfit(start.aircraft, job)
            or (self._absence(start.aircraft) if start.stranded_at else None)
            or next(self._unflyable_legs(start, job.request), None)
            or self._full_day(start, job.request)
            or self._overrun(start, replace(self._released(job), promised=None))
            or self._promise(start, self._released(job))
            or self._order(start.aircraft, job)
        )

    def _unfit(self, aircraft: Aircraft, job: Job) -> Obstacle | None:
        if date := self._state.carried_over.get(job.request.id):
            return Obstacle(
                "carried_over", f"may not take {job.request.id}, who is on {date}'s list"
            )
        if missing := self.missing_outbound(job):
            return Obstacle("outbound_unserved", f"cannot fly the return, because {missing}")
        return next(_misfits(aircraft, job.request), None)

    def _absence(self, aircraft: Aircraft) -> Obstacle:
        if self._state.out_of_service(aircraft.id):
            return Obstacle("out_of_service", "is out of service")
        if airport := self._situation.uncrewed.get(aircraft.id):
            return Obstacle("away_from_base", f"is left at {airport}, where its crew is not")
        if aircraft.id in self._state.locks:
            return Obstacle("locked", "is locked to its route")
        plan = self._situation.history.plan
        alerts = (a for a in (plan.alerts if plan else ()) if a.aircraft == aircraft.id)
        causes = next((alert.causes for alert in alerts if alert.kind == "stranded"), ())
        why = f": it {in_words(causes)}" if causes else " within its limits"
        return Obstacle("stranded", f"cannot fly home to {aircraft.base}{why}")

    def _order(self, aircraft: Aircraft, job: Job) -> Obstacle | None:
        if aircraft.id not in job.barred:
            return None
        if (job.request.id, aircraft.id) in self._state.bars:
            return Obstacle("barred", f"is barred from {job.request.id}")
        pin = self._state.pins[job.request.id]
        return Obstacle("pinned", f"may not take {job.request.id}, which is pinned to {pin}")

    def _unflyable_legs(self, start: Start, request: Request) -> Iterator[Obstacle]:
        aircraft, here, travel = start.aircraft, start.airport, self._work.travel
        must_return = request.routine or not aircraft.may_end_away
        stops = [(request.origin, None), (request.destination, request)]
        for stop, patient in (*stops, *[(aircraft.base, None)] * must_return):
            if stop != here and (fault := landing_fault(aircraft, travel.airport(stop))):
                yield Obstacle(*fault)
            if not travel.in_range(aircraft, here, stop):
                yield from self._beyond_range(start, here, stop, patient)
            here = stop

    def _beyond_range(
        self, start: Start, origin: str, to: str, patient: Request | None
    ) -> Iterator[Obstacle]:
        work, longest = self._work, start.aircraft.max_leg_nm or 0
        miles = work.travel.distance_nm(origin, to)
        clause = f"flies legs of up to {longest:g} nm, and {origin} to {to} is {miles:.0f}"
        legs = min((way.legs for way in work.fuel_stops(start).ways(origin, to)), default=None)
        if legs is None:
            tried = ", with no way by fuel stops" * may_refuel(work.travel, start.aircraft)
            yield Obstacle("range", clause + tried, miles - longest)
        elif patient and legs > (most := leg_limit(work.day, patient)):
            limit = f"{patient.id} may fly {counted(most, 'leg')}"
            limit = "an emergent patient flies nonstop" if patient.priority == "emergent" else limit
            stops = counted(legs - 1, "fuel stop")
            yield Obstacle("range", f"{clause}. That needs {stops}, but {limit}", miles - longest)

    def _full_day(self, start: Start, request: Request) -> Obstacle | None:
        if start.slots or not request.routine:
            return None
        limit = counted(self._work.day.rules.max_requests_per_aircraft, "non-urgent request")
        return Obstacle("request_limit", f"has reached its limit of {limit}")

    def _promise(self, start: Start, job: Job) -> Obstacle | None:
        if not (job.promised and (miss := self._overrun(start, job))):
            return None
        told = self._work.day.calendar.clock_time(job.promised)
        clause = f"may not pick up before the promised {told}, and then {miss.clause}"
        return Obstacle("promised", clause, miss.excess)

    def _overrun(self, start: Start, job: Job) -> Obstacle | None:
        """The limit that the trip misses by most, or the closure that makes it miss."""
        trip = straight_trip(self._work, start, job.request, job.held_until)
        misses = [*self._patient_limits(start, job.request, trip), *self._duty_limits(start, trip)]
        if misses and start.aircraft.may_end_away and not job.request.routine:
            one_way = replace(start, stranded_at=job.request.destination)
            trip = straight_trip(self._work, one_way, job.request, job.held_until)
            misses = list(self._duty_limits(start, trip))
        miss = max(misses, key=lambda miss: miss.excess, default=None)
        if miss and trip.outage_until and not self._overrun(replace(start, outages=()), job):
            until = self._work.day.calendar.clock_time(trip.outage_until)
            return Obstacle(
                "outage", f"is at its base until {until}, and {miss.clause}", miss.excess
            )
        return miss

    def _patient_limits(self, start: Start, request: Request, trip: Trip) -> Iterator[Obstacle]:
        if not request.routine:
            return
        ride_min = trip.ride_min
        # The limit is slow to work out, and few are below the direct leg.
        tight = request.max_time_min or self._work.day.rules.max_ride_factor < 1
        may_bind = tight or start.aircraft.max_leg_nm
        if may_bind and ride_min > (
            limit := ride_limit_min(self._work.day, self._work.travel, start.aircraft, request)
        ):
            clause = f"needs {ride_min} min for the flight, and the limit on board is {limit}"
            yield Obstacle("ride_time", clause, ride_min - limit)
        if (by := latest_pickup(request)) and trip.pickup > by:
            yield self._late("pickup_window", trip.pickup, by, trip)
        if (by := latest_dropoff(self._work.day, request)) and trip.dropoff > by:
            yield self._late("deadline", trip.dropoff, by, trip)

    def _duty_limits(self, start: Start, trip: Trip) -> Iterator[Obstacle]:
        if trip.home > start.duty_end:
            taken = handed_on(self._state, start.aircraft, self._situation.history.flown)
            reason = "taken_over" if taken == start.duty_end else "duty"
            yield self._late(reason, trip.home, start.duty_end, trip)
        if start.duty_min and trip.working_min > start.duty_min:
            clause = f"would work for {trip.working_min} min, and its duty is {start.duty_min}"
            yield Obstacle("duty", clause, trip.working_min - start.duty_min)
        if (left := start.flight_min_left) is not None and trip.flight_min > left:
            clause = f"would fly for {trip.flight_min} min, and may fly only {left} more"
            yield Obstacle("flight_hours", clause, trip.flight_min - left)

    def _late(self, reason: str, at: int, by: int, trip: Trip) -> Obstacle:
        clock_time = self._work.day.calendar.clock_time
        clause = _LATE[reason].format(at=clock_time(at), late=at - by, by=clock_time(by))
        if reason == "deadline" and (grace_min := self._work.day.rules.grace_min):
            clause += f", which includes {grace_min} min of grace"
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
    elif (short := seats_needed(request) - (free := seats(aircraft, request.stretchers))) > 0:
        reason, seat = ("escorts", "escort seat") if request.stretchers else ("seats", "seat")
        yield Obstacle(reason, f"has {counted(free, seat)}, {needs} {free + short}", short)
    if over_kg := overweight_kg(aircraft, [request]):
        clause = f"has a payload of {aircraft.payload_kg:g} kg, {needs} {request.weight_kg:g} kg"
        yield Obstacle("weight", clause, over_kg)
