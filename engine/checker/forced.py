"""When no route keeps the rules, those on board come first. Others join if it delays nobody."""

from collections.abc import Iterator

from engine.checker import times
from engine.checker.case import Case
from engine.checker.tour import Ride, Tour
from engine.checker.violation import Violation
from engine.model.calendar import minute


def pickups_ahead_of_overdue_patients(tour: Tour, case: Case) -> Iterator[Violation]:
    overdue = [ride for ride in tour.open_rides if ride.boarded and _overdue(tour, case, ride)]
    cleared = max((ride.last for ride in overdue), default=-1)
    joining = [ride for ride in tour.rides if not ride.boarded and ride.first <= cleared]
    if joining and not delays_nobody(tour, case, cleared):
        for ride in joining:
            yield ride.breaks("deliver_first", "boards ahead of a delivery that is overdue")


def delays_nobody(tour: Tour, case: Case, last: int) -> bool:
    """Whether the open legs up to this one land as soon as they would for those on board alone."""
    riders = [ride for ride in tour.rides if ride.boarded]
    flights = [place for place in range(tour.facts) if tour.legs[place].flight]
    ready = max(times.crew_ready(tour, case), times.warned(tour, case))
    for place in (*flights[-1:], *range(tour.facts, last + 1)):
        leg, leaving = tour.legs[place], [ride for ride in riders if ride.last == place]
        unloading_min = case.network.unloading_min(leg.destination, [r.request for r in leaving])
        if place >= tour.facts:
            waits = (ride.request.dropoff_after for ride in leaving)
            ready = max([ready, *(minute(time) - leg.minutes for time in waits if time)])
            soonest = case.network.first_open_takeoff(
                leg.aircraft, *leg.shape[:2], ready, leg.minutes
            )
            if not leaving or leg.takeoff > soonest:
                return False
            ready = max(ready, soonest + leg.minutes + unloading_min)
        else:
            ready = max(ready, leg.landing + unloading_min)
    return True


def _overdue(tour: Tour, case: Case, ride: Ride) -> bool:
    deadline = ride.request.dropoff_before if ride.routine else None
    return (
        len(ride.legs) > case.leg_limit(ride)
        or ride.dropoff - ride.pickup > case.binding_ride_min(tour.aircraft, ride)
        or (deadline is not None and ride.dropoff > minute(deadline) + case.rules.grace_min)
    )


RULES = (pickups_ahead_of_overdue_patients,)
