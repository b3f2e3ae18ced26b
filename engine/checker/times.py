"""When an aircraft takes off and lands."""

from collections.abc import Iterator

from engine.checker.case import Case
from engine.checker.tour import Tour
from engine.checker.violation import Violation
from engine.model.calendar import minute


def wrong_flight_times(tour: Tour, case: Case) -> Iterator[Violation]:
    for leg in tour.open_legs:
        if leg.flight and leg.origin != leg.destination:
            true_min = case.network.flight_min(tour.aircraft, leg.origin, leg.destination)
            if leg.minutes != true_min:
                how = f"is given {leg.minutes} min, and takes {true_min}"
                yield leg.breaks("flight_time", how, abs(leg.minutes - true_min))


def early_starts(tour: Tour, case: Case) -> Iterator[Violation]:
    ready = crew_ready(tour, case)
    for leg in tour.open_legs:
        if (early := ready - leg.takeoff) > 0:
            how = f"takes off {early} min before the aircraft is ready at {case.clock_time(ready)}"
            yield leg.breaks("before_start", how, early)


def short_notice(tour: Tour, case: Case) -> Iterator[Violation]:
    for place in () if case.out_of_context else tour.open_places:
        leg, earliest = tour.legs[place], _warned_of(tour, case, place)
        if (early := earliest - leg.takeoff) > 0:
            how = (
                f"takes off {early} min before its crew can be told, by {case.clock_time(earliest)}"
            )
            yield leg.breaks("notice", how, early)


def short_turnarounds(tour: Tour, case: Case) -> Iterator[Violation]:
    for place in range(max(tour.facts, 1), len(tour.legs)):
        leg, needed = tour.legs[place], ground_min(tour, case, place - 1)
        stay = leg.takeoff - tour.legs[place - 1].landing
        if stay < needed and leg.flight:
            how = f"takes off after {stay} min on the ground, and needs {needed}"
            yield leg.breaks("turnaround", how, needed - stay)


def closed_airports(tour: Tour, case: Case) -> Iterator[Violation]:
    for leg in tour.open_legs:
        for airport, at in ((leg.origin, leg.takeoff), (leg.destination, leg.landing)):
            if early := case.network.closed_for_min(airport, at):
                how = f"uses {airport} at {case.clock_time(at)}, {early} min before it opens"
                yield leg.breaks("closed_airport", how, early)


def duty_overruns(tour: Tour, case: Case) -> Iterator[Violation]:
    if tour.open_legs:
        end = duty_end(tour, case)
        if (over := max(leg.landing for leg in tour.open_legs) - end) > 0:
            how = f"lands {over} min after its duty ends at {case.clock_time(end)}"
            yield tour.breaks("duty", how, over)


def late_takeoffs(tour: Tour, case: Case) -> Iterator[Violation]:
    """Every leg takes off at the earliest minute that keeps all the rules."""
    if not tour.open_legs or case.out_of_context:
        return
    takeoffs = [leg.takeoff for leg in tour.legs[: tour.facts]]
    takeoffs += [max(crew_ready(tour, case), _warned_of(tour, case, p)) for p in tour.open_places]
    # Each rule only pushes takeoffs later, so they settle on the one earliest timing. To pass the
    # plan's own times means that those break a rule, which has its own report.
    while all(takeoffs[place] <= tour.legs[place].takeoff for place in tour.open_places):
        settled = takeoffs.copy()
        for place, earliest in _earliest_takeoffs(tour, case, takeoffs):
            if place >= tour.facts:
                takeoffs[place] = max(takeoffs[place], earliest)
        if takeoffs == settled:
            for leg, earliest in zip(tour.legs, takeoffs, strict=True):
                if late := leg.takeoff - earliest:
                    how = f"could take off {late} min sooner, at {case.clock_time(earliest)}"
                    yield leg.breaks("not_earliest", how, late)
            return


def _earliest_takeoffs(tour: Tour, case: Case, takeoffs: list[int]) -> Iterator[tuple[int, int]]:
    """The places of legs, each with a takeoff that it cannot precede while the others stay."""

    def landing(place: int) -> int:
        return takeoffs[place] + tour.legs[place].minutes

    for place in tour.open_places:
        leg = tour.legs[place]
        if place:
            yield place, landing(place - 1) + ground_min(tour, case, place - 1)
        yield place, case.network.first_open_takeoff(*leg.shape[:2], takeoffs[place], leg.minutes)
    for ride in tour.open_rides:
        yield ride.first, case.ready(ride.request, ride.after)
        yield ride.first, landing(ride.last) - case.binding_ride_min(tour.aircraft, ride)
        if ride.delivered and ride.request.dropoff_after:
            yield ride.last, minute(ride.request.dropoff_after) - ride.legs[-1].minutes
    if tour.aircraft.latest_start:
        yield 0, landing(len(tour.legs) - 1) - _duty_min(tour, case)


def crew_ready(tour: Tour, case: Case) -> int:
    delay = case.state.delays.get(tour.aircraft.id)
    start = minute(tour.aircraft.start)
    return max(start, delay.until) if delay else start


def warned(tour: Tour, case: Case) -> int:
    """The earliest takeoff for a leg of which the crew has not heard."""
    notice_until = case.as_of + case.state.notice_min
    if tour.facts:
        return notice_until
    expected = [leg.takeoff for leg in tour.standing if leg.flight][:1]
    return max(notice_until, min([case.as_of + tour.aircraft.callout_min, *expected]))


def _warned_of(tour: Tour, case: Case, place: int) -> int:
    if place == tour.facts:
        flown = {leg.id for leg in tour.legs[:place]}
        expected = next((leg for leg in tour.standing if leg.flight and leg.id not in flown), None)
        if expected and expected.shape == tour.legs[place].shape:
            return max(case.as_of, min(expected.takeoff, warned(tour, case)))
    return warned(tour, case)


def ground_min(tour: Tour, case: Case, arrival: int) -> int:
    """The least stay after the leg at that place in the tour."""
    if not tour.legs[arrival].flight:
        return 0
    soiled = any(ride.last == arrival and ride.request.infectious for ride in tour.rides)
    return case.rules.turnaround_min + soiled * case.rules.disinfection_min


def duty_end(tour: Tour, case: Case) -> int:
    aircraft = tour.aircraft
    start = minute(aircraft.start)
    if aircraft.latest_start:
        start = max(start, min(tour.legs[0].takeoff, minute(aircraft.latest_start)))
    return start + _duty_min(tour, case)


def _duty_min(tour: Tour, case: Case) -> int:
    return case.rules.max_duty_min + tour.aircraft.duty_extension_min


RULES = (
    wrong_flight_times,
    early_starts,
    short_notice,
    short_turnarounds,
    closed_airports,
    duty_overruns,
    late_takeoffs,
)
