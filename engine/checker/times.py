"""When an aircraft takes off and lands."""

from collections.abc import Iterator, Sequence

from engine.checker.case import Case
from engine.checker.rosters import rostered_min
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
    ready, found = crew_ready(tour, case), case.takeovers[tour.aircraft.id]
    rule, what = {
        found.free: ("shifts_overlap", "the shift before it has finished with the airframe"),
        found.rested: ("rest", "its crew has rested"),
    }.get(ready, ("before_start", "the aircraft is ready"))
    for leg in tour.open_legs:
        if (early := ready - leg.takeoff) > 0:
            yield leg.breaks(
                rule, f"takes off {early} min before {what} at {case.clock_time(ready)}", early
            )


def short_notice(tour: Tour, case: Case) -> Iterator[Violation]:
    for place in () if case.out_of_context else tour.open_places:
        leg, earliest = tour.legs[place], warned_of(tour, case, place)
        if (early := earliest - leg.takeoff) > 0:
            how = (
                f"takes off {early} min before its crew can be told, by {case.clock_time(earliest)}"
            )
            yield leg.breaks("notice", how, early)


def short_turnarounds(tour: Tour, case: Case) -> Iterator[Violation]:
    landings = [leg.landing for leg in tour.legs]
    for place in tour.open_places:
        leg = tour.legs[place]
        for since, needed in stays_before(tour, case, place, landings):
            if (stay := leg.takeoff - since) < needed and leg.flight:
                how = f"takes off after {stay} min on the ground, and needs {needed}"
                yield leg.breaks("turnaround", how, needed - stay)
                break


def closed_airports(tour: Tour, case: Case) -> Iterator[Violation]:
    for leg in tour.open_legs:
        for airport, at in ((leg.origin, leg.takeoff), (leg.destination, leg.landing)):
            if early := case.network.closed_for_min(leg.aircraft, airport, at):
                how = f"uses {airport} at {case.clock_time(at)}, {early} min before it opens"
                yield leg.breaks("closed_airport", how, early)


def duty_overruns(tour: Tour, case: Case) -> Iterator[Violation]:
    if tour.open_legs:
        end = duty_end(tour, case)
        if (over := max(leg.landing for leg in tour.open_legs) - end) > 0:
            how = f"lands {over} min after its duty ends at {case.clock_time(end)}"
            yield tour.breaks("duty", how, over)


def excess_flying(tour: Tour, case: Case) -> Iterator[Violation]:
    cap = tour.aircraft.max_flight_min
    if tour.open_legs and cap is not None and (over := tour.flight_min - cap) > 0:
        how = f"flies for {tour.flight_min} min, and its limit is {cap}"
        yield tour.breaks("flight_hours", how, over)


def crew_ready(tour: Tour, case: Case) -> int:
    delay = case.state.delays.get(tour.aircraft.id)
    start = max(minute(tour.aircraft.start), takeover_time(tour, case))
    return max(start, delay.until) if delay else start


def takeover_time(tour: Tour, case: Case) -> int:
    """When the airframe is free and the crew rested. Neither holds a shift that has taken off."""
    found = case.takeovers[tour.aircraft.id]
    return 0 if tour.has_taken_off else max(found.free, found.rested)


def warned(tour: Tour, case: Case) -> int:
    """The earliest takeoff for a leg of which the crew has not heard."""
    notice_until = case.as_of + case.state.notice_min
    if tour.facts:
        return notice_until
    expected = [leg.takeoff for leg in tour.standing if leg.flight][:1]
    return max(notice_until, min([case.as_of + tour.aircraft.callout_min, *expected]))


def warned_of(tour: Tour, case: Case, place: int) -> int:
    if place == tour.facts:
        flown = {leg.id for leg in tour.legs[:place]}
        expected = next((leg for leg in tour.standing if leg.flight and leg.id not in flown), None)
        if expected and expected.shape == tour.legs[place].shape:
            return max(case.as_of, min(expected.takeoff, warned(tour, case)))
    return warned(tour, case)


def stays_before(
    tour: Tour, case: Case, place: int, landings: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """The times from which the leg at that place must wait, each with the minutes that it must."""
    flights = [before for before in range(place) if tour.legs[before].flight]
    if flights:
        airport, leaving = tour.legs[flights[-1]].destination, tour.leaving(flights[-1])
        yield landings[flights[-1]], case.network.unloading_min(airport, leaving)
    boarding = [ride.request.pickup_ground_min for ride in tour.rides if ride.first == place]
    if place:
        yield landings[place - 1], max(boarding, default=0)
    if any(boarding) and place == tour.facts and not flights:
        yield (
            max(takeover_time(tour, case), 0 if place else minute(tour.aircraft.start)),
            max(boarding),
        )


def ready_after(tour: Tour, case: Case, place: int, landings: Sequence[int]) -> int:
    return max((sum(stay) for stay in stays_before(tour, case, place, landings)), default=0)


def duty_end(tour: Tour, case: Case) -> int:
    aircraft = tour.aircraft
    start = minute(aircraft.start)
    if aircraft.latest_start and tour.legs:
        start = max(start, min(tour.legs[0].takeoff, minute(aircraft.latest_start)))
    return int(min(start + duty_min(tour, case), case.takeovers[aircraft.id].relieved))


def duty_min(tour: Tour, case: Case) -> int:
    return rostered_min(case.state, tour.aircraft) + tour.aircraft.duty_extension_min


RULES = (
    wrong_flight_times,
    early_starts,
    short_notice,
    short_turnarounds,
    closed_airports,
    duty_overruns,
    excess_flying,
)
