"""What a leg may carry, and the limits on a patient's ride and a crew's duty."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.legs.fuel import FuelStops, may_refuel
from engine.legs.timing import turnaround_min
from engine.legs.travel import Travel
from engine.model.calendar import NEVER, minute
from engine.model.day import CARE_LEVELS, Aircraft, Day, Request


def duty_min(day: Day, aircraft: Aircraft) -> int:
    rostered = day.rules.max_duty_min if aircraft.max_duty_min is None else aircraft.max_duty_min
    return rostered + aircraft.duty_extension_min


def latest_duty_end(day: Day, aircraft: Aircraft) -> int:
    return minute(aircraft.latest_start or aircraft.start) + duty_min(day, aircraft)


def end_of_last_duty(day: Day) -> int:
    """No landing of the day can be planned later."""
    ends = (latest_duty_end(day, aircraft) for aircraft in day.aircraft)
    return max(ends, default=day.calendar.midnight)


class Rest(NamedTuple):
    """What a crew is owed once its aircraft is free: turned round after the last landing."""

    minutes: int
    extended_after: int
    """Each minute by which it comes free after this was on an extension, and is owed too."""

    def ends(self, free: int) -> int:
        return free + self.minutes + max(0, free - self.extended_after)


def rest_after(day: Day, aircraft: Aircraft, airport: str) -> Rest:
    """Rest runs from the landing. Only work that outlasts the turnaround puts it back."""
    turnaround = turnaround_min(day, airport)
    minutes = day.rules.min_rest_min - turnaround
    if aircraft.latest_start:
        # Such a duty has no fixed end, so the whole of any extension counts as used.
        return Rest(minutes + aircraft.duty_extension_min, NEVER)
    rostered_min = duty_min(day, aircraft) - aircraft.duty_extension_min
    return Rest(minutes, minute(aircraft.start) + rostered_min + turnaround)


def latest_pickup(request: Request) -> int | None:
    """The latest pickup that may be planned. Urgent patients fly late rather than not at all."""
    return minute(request.pickup_before) if request.routine and request.pickup_before else None


def latest_dropoff(day: Day, request: Request) -> int | None:
    """The latest dropoff that may be planned."""
    if request.routine and request.dropoff_before:
        return minute(request.dropoff_before) + day.rules.grace_min
    return None


def leg_limit(day: Day, request: Request) -> int:
    """The most legs that the patient may fly."""
    return 1 if request.priority == "emergent" else request.max_legs or day.rules.max_patient_legs


def ride_limit_min(day: Day, travel: Travel, aircraft: Aircraft, request: Request) -> int:
    """The longest that the patient may be on board this aircraft."""
    return int(ride_limits_min(day, travel, [aircraft], [request])[0, 0])


def ride_limits_min(
    day: Day, travel: Travel, fleet: Sequence[Aircraft], requests: Sequence[Request]
) -> NDArray[np.int64]:
    """`ride_limit_min` for every aircraft and request."""
    origins = np.array([travel.index[request.origin] for request in requests], np.int64)
    ends = np.array([travel.index[request.destination] for request in requests], np.int64)
    direct = np.array([travel.minutes(aircraft)[origins, ends] for aircraft in fleet], np.int64)
    direct = direct.reshape(len(fleet), len(requests))
    limits = np.floor(day.rules.max_ride_factor * direct) + day.rules.ride_allowance_min
    limits = np.minimum(limits, [request.max_time_min or np.inf for request in requests])
    routine = [request.routine for request in requests]
    # An urgent patient may always have the quickest way, which beyond range has fuel stops.
    for row, aircraft in enumerate(fleet):
        if may_refuel(travel, aircraft) and not all(routine):
            fuel = FuelStops(travel, aircraft)
            ways = (fuel.ways(request.origin, request.destination) for request in requests)
            direct[row] = np.maximum(direct[row], [w[0].elapsed_min if w else 0 for w in ways])
    return np.asarray(np.where(routine, limits, np.maximum(limits, direct)), np.int64)


def care_shortfall(aircraft: Aircraft, request: Request) -> int:
    """By how many levels the patient needs more care than the aircraft gives."""
    needed, given = request.level_of_care, aircraft.level_of_care
    return max(0, CARE_LEVELS.index(needed) - CARE_LEVELS.index(given))


def seats(aircraft: Aircraft, stretchers: int) -> int:
    """The seats that are left with this many stretchers in use."""
    if stretchers == 0 and aircraft.seats is not None:
        return aircraft.seats
    return aircraft.escort_capacity[max(0, stretchers - 1)]


def seats_needed(request: Request) -> int:
    return request.escorts + (request.stretchers == 0)


def weight_g(request: Request) -> int:
    """In whole grams, so that sums are exact."""
    return round(1000 * (request.weight_kg or 0))


def payload_g(aircraft: Aircraft) -> int | None:
    return None if aircraft.payload_kg is None else round(1000 * aircraft.payload_kg)


def overweight_kg(aircraft: Aircraft, load: Sequence[Request]) -> float:
    payload = payload_g(aircraft)
    return 0 if payload is None else max(0, sum(map(weight_g, load)) - payload) / 1000


def load_faults(
    aircraft: Aircraft, load: Sequence[Request], apart: Collection[frozenset[str]]
) -> Iterator[str]:
    """A clause for each way in which the aircraft may not carry these patients together."""
    stretchers = sum(request.stretchers for request in load)
    seated = sum(map(seats_needed, load))
    if stretchers > aircraft.stretchers:
        yield f"{stretchers} stretchers are needed and it has {aircraft.stretchers}"
    elif seated > seats(aircraft, stretchers):
        kind = "escort seats" if all(request.stretchers for request in load) else "seats"
        yield f"{seated} {kind} are needed and it has {seats(aircraft, stretchers)}"
    if over_kg := overweight_kg(aircraft, load):
        yield f"the load is {over_kg:g} kg over its payload of {aircraft.payload_kg:g} kg"
    for request in load:
        if care_shortfall(aircraft, request):
            yield f"{request.id} needs {request.level_of_care} care"
        if request.flies_alone and len(load) > 1:
            yield f"{request.id} should fly alone"
    for one, other in combinations(load, 2) if apart else ():
        if frozenset((one.id, other.id)) in apart:
            yield f"{one.id} and {other.id} should be kept apart"
