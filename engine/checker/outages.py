"""A known outage or break is spent empty at the base."""

from collections.abc import Iterator, Sequence
from math import inf

from engine.checker import times
from engine.checker.case import Case
from engine.checker.tour import Tour
from engine.checker.violation import Violation


def flights_in_outages(tour: Tour, case: Case) -> Iterator[Violation]:
    """An aircraft that was out already may be late for one, with an alert."""
    takeoffs = [leg.takeoff for leg in tour.legs]
    for first, last in sorties(tour):
        under_way = first < tour.facts or tour.legs[first].origin != tour.aircraft.base
        excused = under_way and case.alerted("outage_missed", aircraft=tour.aircraft.id)
        until = overlapped_until(tour, case, first, last, takeoffs)
        if until and last >= tour.facts and not excused:
            how = f"is away during an outage that lasts until {case.clock_time(until)}"
            yield tour.legs[max(first, tour.facts)].breaks("outage", how)


def sorties(tour: Tour) -> Iterator[tuple[int, int]]:
    """The places of the first and last legs between one empty stay at the base and the next."""
    first = 0
    for place, leg in enumerate(tour.legs):
        empty = all(ride.last == place for ride in tour.rides_on(place))
        if (leg.destination == tour.aircraft.base and empty) or place == len(tour.legs) - 1:
            yield first, place
            first = place + 1


def overlapped_until(tour: Tour, case: Case, first: int, last: int, takeoffs: Sequence[int]) -> int:
    """The end of the first outage that the sortie overlaps with these takeoffs, or 0."""
    base, end = tour.aircraft.base, tour.legs[last]
    left = takeoffs[first] if tour.legs[first].origin == base else -inf
    back = takeoffs[last] + end.minutes
    # An aircraft that sets out not to come back must first have had the outages of its shift.
    if end.destination != base and first >= tour.facts and left > -inf:
        back = max(back, times.duty_end(tour, case))
    known = case.state.outages_of(tour.aircraft.airframe_id)
    return next((until for since, until in known if left < until and back > since), 0)


def sits_one_out(tour: Tour, case: Case, arrival: int) -> bool:
    """Whether the aircraft spends an outage, or the rest of one, at the end of that leg."""
    leg, following = tour.legs[arrival], tour.legs[arrival + 1 : arrival + 2]
    at_rest = leg.destination == tour.aircraft.base and not leg.patients and following
    known = case.state.outages_of(tour.aircraft.airframe_id) if at_rest else ()
    return any(leg.landing < until <= following[0].takeoff for _, until in known)


RULES = (flights_in_outages,)
