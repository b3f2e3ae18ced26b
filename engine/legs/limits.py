"""What a leg may carry, and the limits on a patient's ride and a crew's duty."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import CARE_LEVELS, Aircraft, Day, Request


def duty_min(day: Day, aircraft: Aircraft) -> int:
    return day.rules.max_duty_min + aircraft.duty_extension_min


def latest_pickup(request: Request) -> int | None:
    """The latest pickup that may be planned. Urgent patients fly late rather than not at all."""
    return minute(request.pickup_before) if request.routine and request.pickup_before else None


def latest_dropoff(request: Request) -> int | None:
    """The latest dropoff that may be planned."""
    return minute(request.dropoff_before) if request.routine and request.dropoff_before else None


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
    return np.asarray(np.where(routine, limits, np.maximum(limits, direct)), np.int64)


def care_shortfall(aircraft: Aircraft, request: Request) -> int:
    """By how many levels the patient needs more care than the aircraft gives."""
    needed, given = request.level_of_care, aircraft.level_of_care
    return max(0, CARE_LEVELS.index(needed) - CARE_LEVELS.index(given))


def seats(aircraft: Aircraft, stretchers: int) -> int:
    """The seats that are left with this many stretchers in use."""
    return aircraft.escort_capacity[stretchers - 1]


def load_faults(
    aircraft: Aircraft, load: Sequence[Request], apart: Collection[frozenset[str]]
) -> Iterator[str]:
    """A clause for each way in which the aircraft may not carry these patients together."""
    stretchers = sum(request.stretchers for request in load)
    escorts = sum(request.escorts for request in load)
    if stretchers > aircraft.stretchers:
        yield f"{stretchers} stretchers are needed and it has {aircraft.stretchers}"
    elif load and escorts > seats(aircraft, stretchers):
        yield f"{escorts} escort seats are needed and it has {seats(aircraft, stretchers)}"
    for request in load:
        if care_shortfall(aircraft, request):
            yield f"{request.id} needs {request.level_of_care} care"
        if request.flies_alone and len(load) > 1:
            yield f"{request.id} should fly alone"
    for one, other in combinations(load, 2) if apart else ():
        if frozenset((one.id, other.id)) in apart:
            yield f"{one.id} and {other.id} should be kept apart"
