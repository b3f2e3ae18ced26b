"""Where an aircraft goes, and what it carries."""

from collections.abc import Iterator
from itertools import pairwise

from engine.checker import forced, outages, times
from engine.checker.case import Case
from engine.checker.tour import Sector, Tour
from engine.checker.violation import Violation
from engine.model.day import CARE_LEVELS, Request


def broken_chain(tour: Tour, case: Case) -> Iterator[Violation]:
    here = case.takeovers[tour.aircraft.id].airport
    if tour.facts and case.state.seq:
        # Later news of the shift before it cannot move a leg that has left.
        here = tour.legs[0].origin
    for leg in tour.legs:
        if leg.origin != here:
            yield leg.breaks("broken_chain", f"leaves while the aircraft is at {here}")
        here = leg.destination


def stranded(tour: Tour, case: Case) -> Iterator[Violation]:
    """Only an aircraft that cannot get home ends its day away, and it flies no more for anyone."""
    aircraft = tour.aircraft
    if not tour.legs or (end := tour.legs[-1].destination) == aircraft.base:
        return
    how = f"ends its day at {end}, not at its base {aircraft.base}"
    takes_on = any(not ride.boarded for ride in tour.rides)
    last_rides = (ride for ride in tour.rides if ride.last == len(tour.legs) - 1)
    allowed = aircraft.may_end_away and any(not ride.routine for ride in last_rides)
    goes_out_of_its_way = (
        takes_on and not allowed and not forced.delays_nobody(tour, case, len(tour.legs) - 1)
    )
    if goes_out_of_its_way or (_can_fly_home(tour, case) and not case.is_held(aircraft)):
        yield tour.breaks("stranded", how)
    elif not case.alerted("stranded", aircraft=aircraft.id):
        yield tour.breaks("stranded", f"{how}, and no alert says so")


def needless_landings(tour: Tour, case: Case) -> Iterator[Violation]:
    """Between two stops that have a purpose, it lands only for fuel, and only beyond its range."""
    between: list[Sector] = []
    for place in tour.open_places:
        leg = tour.legs[place]
        if leg.origin == leg.destination:
            yield leg.breaks("needless_landing", "goes nowhere")
        elif not _has_purpose(tour, case, place):
            between.append(leg)
        else:
            yield from _needless(tour, case, between, leg.destination)
            between = []
    yield from _needless(tour, case, between, None)


def _has_purpose(tour: Tour, case: Case, place: int) -> bool:
    leg, following = tour.legs[place], tour.legs[place + 1 : place + 2]
    if not following:
        return bool(leg.patients) or leg.destination == tour.aircraft.base
    return (
        leg.patients != following[0].patients
        or any(ride.last == place for ride in tour.rides)
        or outages.sits_one_out(tour, case, place)
    )


def _needless(tour: Tour, case: Case, legs: list[Sector], goal: str | None) -> Iterator[Violation]:
    too_far = legs and goal and case.network.beyond_range_nm(tour.aircraft, legs[0].origin, goal)
    for leg in legs:
        if not (too_far and leg.destination in case.network.fuel):
            yield leg.breaks("needless_landing", "lands where nobody gets on or off")


def unusable_airports(tour: Tour, case: Case) -> Iterator[Violation]:
    aircraft, network = tour.aircraft, case.network
    particular = aircraft.min_runway_ft or aircraft.surfaces
    for leg in tour.open_legs:
        if leg.destination in aircraft.barred_airports:
            yield leg.breaks("barred_airport", "lands at an airport that the aircraft cannot use")
        elif not network.has_a_runway(aircraft, leg.destination):
            yield leg.breaks("runway", "lands where no runway suits the aircraft")
        elif particular and not network.runways.get(leg.destination):
            alike = (other for other in tour.legs if other.destination == leg.destination)
            if not any(case.alerted("runway_unknown", leg=other.id) for other in alike):
                yield leg.breaks("runway", "lands where no runway is known, and no alert says so")


def legs_out_of_range(tour: Tour, case: Case) -> Iterator[Violation]:
    for leg in tour.open_legs:
        if over := case.network.beyond_range_nm(tour.aircraft, leg.origin, leg.destination):
            yield leg.breaks("range", f"is {over:.1f} nm beyond its longest leg", over, "nm")


def flights_out_of_service(tour: Tour, case: Case) -> Iterator[Violation]:
    if tour.open_legs and case.state.out_of_service(tour.aircraft.id):
        yield tour.breaks("out_of_service", "is given legs while it is out of service")


def flights_without_a_crew(tour: Tour, case: Case) -> Iterator[Violation]:
    found = case.takeovers[tour.aircraft.id]
    if tour.open_legs and not tour.facts and not found.crewed:
        yield tour.breaks(
            "away_from_base", f"is given legs, but its crew is not at {found.airport}"
        )


def unlawful_loads(tour: Tour, case: Case) -> Iterator[Violation]:
    """A load that was on board already is a fact, and needs only its alert."""
    for place in tour.open_places:
        leg, rides = tour.legs[place], tour.rides_on(place)
        on_board = all(ride.boarded for ride in rides)
        if rides and not (on_board and case.alerted("load", aircraft=leg.aircraft, leg=leg.id)):
            load = [ride.request for ride in rides]
            for rule in (_seats, _payload, _care, _isolation):
                yield from rule(tour, case, leg, load)


def too_many_requests(tour: Tour, case: Case) -> Iterator[Violation]:
    counted = [ride for ride in tour.rides if ride.routine]
    count, limit = len({r.request.id for r in counted}), case.rules.max_requests_per_aircraft
    if count > limit and not all(ride.boarded for ride in counted):
        how = f"serves {count} non-urgent requests, and the limit is {limit}"
        yield tour.breaks("too_many_requests", how, count - limit, "requests")


def broken_lock(tour: Tour, case: Case) -> Iterator[Violation]:
    id = tour.aircraft.id
    if id not in case.state.locks or case.alerted("lock_broken", aircraft=id):
        return
    flown = {leg.id for leg in tour.legs[: tour.facts]}
    locked = [Sector.of(id, leg).shape for leg in case.state.locks[id] if leg.id not in flown]
    if [leg.shape for leg in tour.open_legs] != locked:
        yield tour.breaks("lock_broken", "leaves its locked route, and no alert says so")


def _seats(tour: Tour, case: Case, leg: Sector, load: list[Request]) -> Iterator[Violation]:
    aircraft = tour.aircraft
    stretchers, escorts = sum(r.stretchers for r in load), sum(r.escorts for r in load)
    seated = sum(not r.stretchers for r in load)
    empty = aircraft.escort_capacity[0] if aircraft.seats is None else aircraft.seats
    if stretchers > aircraft.stretchers:
        how = f"needs {stretchers} stretchers, and the aircraft has {aircraft.stretchers}"
        yield leg.breaks("stretchers", how, stretchers - aircraft.stretchers, "stretchers")
    elif escorts + seated > (seats := (empty, *aircraft.escort_capacity)[stretchers]):
        who = f"{escorts + seated} seated patients and escorts" if seated else f"{escorts} escorts"
        how = f"carries {who}, and that load leaves seats for {seats}"
        yield leg.breaks("seats" if seated else "escorts", how, escorts + seated - seats, "escorts")


def _payload(tour: Tour, case: Case, leg: Sector, load: list[Request]) -> Iterator[Violation]:
    payload_kg = tour.aircraft.payload_kg
    weight_kg = round(sum(round(request.weight_kg or 0, 3) for request in load), 3)
    if payload_kg is not None and weight_kg > round(payload_kg, 3):
        yield leg.breaks("weight", f"carries {weight_kg:g} kg, and its payload is {payload_kg:g}")


def _care(tour: Tour, case: Case, leg: Sector, load: list[Request]) -> Iterator[Violation]:
    offered = tour.aircraft.level_of_care
    for request in load:
        if CARE_LEVELS.index(request.level_of_care) > CARE_LEVELS.index(offered):
            needs = f"{request.id}, who needs {request.level_of_care} care"
            yield leg.breaks("level_of_care", f"carries {needs}, with a crew for {offered} care")


def _isolation(tour: Tour, case: Case, leg: Sector, load: list[Request]) -> Iterator[Violation]:
    for request in load:
        if request.flies_alone and len(load) > 1:
            yield leg.breaks("flies_alone", f"carries {request.id}, who flies alone, with others")
    for first, second in sorted(sorted(p) for p in case.state.apart if p <= leg.patients):
        yield leg.breaks("kept_apart", f"carries {first} and {second}, who are kept apart")


def _can_fly_home(tour: Tour, case: Case) -> bool:
    """Nonstop, or beyond its range by one fuel airport that never closes."""
    aircraft, network, here = tour.aircraft, case.network, tour.legs[-1].destination
    if case.state.out_of_service(aircraft.id):
        return False
    if not network.beyond_range_nm(aircraft, here, aircraft.base):
        return _is_home_in_time(tour, case, [here, aircraft.base])
    stops = (stop for stop in network.fuel if not network.ever_closed(aircraft.id, stop))
    return any(_is_home_in_time(tour, case, [here, stop, aircraft.base]) for stop in stops)


def _is_home_in_time(tour: Tour, case: Case, stops: list[str]) -> bool:
    aircraft, network = tour.aircraft, case.network
    ready = max(
        times.crew_ready(tour, case),
        times.warned(tour, case),
        times.ready_after(tour, case, len(tour.legs), [leg.landing for leg in tour.legs]),
    )
    landing, flight_min = ready, tour.flight_min
    for origin, to in pairwise(stops):
        if not network.can_fly(aircraft, origin, to):
            return False
        aloft_min = network.flight_min(aircraft, origin, to)
        landing = network.first_open_takeoff(aircraft.id, origin, to, ready, aloft_min) + aloft_min
        ready, flight_min = landing + network.turnaround_min(to), flight_min + aloft_min
    cap = aircraft.max_flight_min
    return (cap is None or flight_min <= cap) and landing <= times.duty_end(tour, case)


RULES = (
    broken_chain,
    stranded,
    needless_landings,
    unusable_airports,
    legs_out_of_range,
    flights_out_of_service,
    flights_without_a_crew,
    unlawful_loads,
    too_many_requests,
    broken_lock,
)
