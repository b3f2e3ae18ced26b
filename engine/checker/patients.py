"""Every patient is in exactly one place, and is set down only for a reason."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from engine.checker.case import Case
from engine.checker.tour import Ride, Tour
from engine.checker.violation import Violation
from engine.model.calendar import minute
from engine.model.plan import SetDownCause


def unaccounted_requests(case: Case) -> Iterator[Violation]:
    listed = Counter(entry.request for entry in case.plan.unserved)
    for id in case.state.requests:
        rides = case.journeys.get(id, [])
        served = bool(rides) and rides[-1].handover is None
        if not served and not listed[id]:
            message = f"{id} is neither delivered nor listed as unserved."
            yield Violation(rule="missing_request", message=message, request=id)
        elif served + listed[id] > 1:
            also = f"is on {rides[-1].aircraft} and" if served else "is more than once"
            yield Violation(rule="repeated", message=f"{id} {also} listed as unserved.", request=id)
        for earlier, later in pairwise(rides):
            # Only a report can put a patient on board again at the destination.
            flown_back = later.boarded and later.legs[0].origin == earlier.request.destination
            if earlier.handover is None and not flown_back:
                yield later.breaks("served_twice", f"has already flown on {earlier.aircraft}")


def wrong_handovers(case: Case) -> Iterator[Violation]:
    ended = {ride.handover: (t, ride) for t in case.tours for ride in t.rides if ride.handover}
    for handover in case.plan.handovers:
        if handover not in ended:
            message = f"{handover.request} is set down from a leg that does not carry them."
            yield Violation(rule="handover", message=message, request=handover.request)
            continue
        tour, ride = ended[handover]
        airport = ride.legs[-1].destination
        ready = ride.dropoff + case.network.turnaround_min(airport)
        if ride.delivered or not (ride.boarded and _has_cause(tour, case, ride, handover.cause)):
            yield ride.breaks("handover", f"is set down at {airport} for no reason")
        if (handover.aircraft, handover.airport) != (ride.aircraft, airport):
            how = f"gets off at {airport}, not from {handover.aircraft} at {handover.airport}"
            yield ride.breaks("handover", how)
        if off := abs(minute(handover.ready) - ready):
            yield ride.breaks("handover", f"is ready to go on at {case.clock_time(ready)}", off)
        if not case.alerted("handover", request=handover.request):
            yield ride.breaks("handover", f"is set down at {airport}, and no alert says so")


def ignored_set_downs(case: Case) -> Iterator[Violation]:
    for (patient, leg_id), order in case.state.set_downs.items():
        for ride in case.journeys.get(patient, []):
            for leg, following in pairwise(ride.legs):
                if leg.id == leg_id and leg.takeoff < order.since and not following.frozen:
                    yield ride.breaks("set_down", f"was to get off at {leg.destination}")


def returns_ahead_of_outbounds(case: Case) -> Iterator[Violation]:
    for ride in (rides[0] for rides in case.journeys.values()):
        outbound = ride.request.return_of
        if outbound is None or ride.boarded:
            continue
        landing = case.delivery_time(outbound)
        if landing is None:
            yield ride.breaks("outbound_unserved", f"is the return of {outbound}, who is not flown")
        elif (early := landing - ride.pickup) > 0:
            yield ride.breaks("early_return", f"leaves {early} min before {outbound} lands", early)


def _has_cause(tour: Tour, case: Case, ride: Ride, cause: SetDownCause) -> bool:
    match cause:
        case "diverted":
            return any(not leg.flight for leg in tour.legs[ride.last + 1 : tour.facts])
        case "unavailable":
            return ride.over and any(o.aircraft == ride.aircraft for o in case.state.outages)
        case "ordered":
            return (ride.request.id, ride.legs[-1].id) in case.state.set_downs
        case "reported":
            return ride.over
        case "undeliverable":
            return True


RULES = (unaccounted_requests, wrong_handovers, ignored_set_downs, returns_ahead_of_outbounds)
