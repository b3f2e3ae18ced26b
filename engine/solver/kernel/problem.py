"""A routing problem as arrays.

Time is in whole ticks: minutes for a day, and finer for the dial-a-ride benchmarks. Rates are per
tick. A *vehicle type* stands for one or more interchangeable aircraft. A *job* is a patient who is
waiting, and a *rider* is one who is already on board. A route is a list of *steps*: `p` picks
patient `p` up, and `~p` flies `p` to their destination if they are still on board.

A new field needs a value in `_OFF` if zero does not switch it off. `labels.py` says what else.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Ints, Records, record

NEVER = 2**50
NO_STEP = -(2**15)
"""Pads a list of steps. It reads as the dropoff of a patient who does not exist."""

PATIENT = record(
    origin=np.int64,
    destination=np.int64,
    ready=np.int64,
    pickup_before=np.int64,
    dropoff_after=np.int64,
    deadline=np.int64,
    stretchers=np.int64,
    seats=np.int64,
    weight=np.int64,
    max_legs=np.int64,
    pickup_stay=np.int64,  # The least stay before leaving with the patient.
    dropoff_stay=np.int64,  # The least stay after getting off, if longer than the turnaround.
    delay_from=np.int64,
    delay_rate=np.float64,
    late_from=np.int64,
    late_until=np.int64,  # Lateness is charged between these two.
    late_rate=np.float64,
    promised=np.int64,
    retime_rate=np.float64,  # Due for a pickup after `promised`.
    unserved_cost=np.float64,
    advanced=np.bool_,
    counted=np.bool_,  # Takes one of the vehicle type's slots.
    outbound=np.int64,  # For a return: the patient who must land first, or -1.
    may_end_route=np.bool_,  # Where the vehicle `may_end_away`.
    # `like_jobs.py` sets these. In columns, the first of some like jobs stands for them all.
    copies=np.int64,  # How many it stands for: 0 for the others.
    next_alike=np.int64,  # The next of them, or -1.
    # `precedence.py` sets these for one branch of its search.
    most_hold=np.int64,  # How long past `ready` a return may have to wait for its outbound.
    branch_from=np.int64,
    branch_until=np.int64,
    branch_penalty=np.float64,  # Due for an outbound that lands outside those two times.
)

VEHICLE_TYPE = record(
    aircraft=np.int64,  # How many it stands for.
    profile=np.int64,  # Its layer of the matrices.
    base=np.int64,  # Where waiting is free.
    airport=np.int64,
    last_airport=np.int64,
    on_ground_since=np.int64,
    ready=np.int64,
    notice_until=np.int64,
    notified_to=np.int64,  # The leg that needs no notice: where it goes, or -1,
    notified_at=np.int64,  # its earliest takeoff,
    notified_load=np.int64,  # and how many patients it carries.
    landed=np.int64,  # NEVER if the first stay is free.
    duty_end=np.int64,
    duty_span=np.int64,  # From first takeoff to last landing; NEVER once duty has begun.
    flight_limit=np.int64,
    payload=np.int64,
    just_in_time=np.bool_,
    slots=np.int64,  # How many more routine requests it may pick up.
    stretchers=np.int64,
    first_rider=np.int64,
    riders=np.int64,
    rate=np.float64,
    advanced_rate=np.float64,
    detention_rate=np.float64,
    pays_fees=np.bool_,
    refuels=np.bool_,  # Some pair of airports has a way by fuel stops.
    callout=np.float64,  # Due if it flies.
    minimum=np.float64,  # The least that its route costs if it flies, or `has_flown`.
    has_flown=np.bool_,
    may_end_away=np.bool_,
    outages=np.int64,  # How many.
    # As for a patient: its start may be held, and it is free for the next shift within a window.
    most_hold=np.int64,
    branch_from=np.int64,
    branch_until=np.int64,
    branch_penalty=np.float64,
)

ASSIGNMENT = record(
    allowed=np.bool_,
    notified=np.bool_,  # The vehicle type's notified leg carries the patient.
    ride_limit=np.int64,
    surcharge=np.float64,  # Due if this type serves the patient.
    # Bounds that hold on every lawful route. `windows.tighten` fills them in.
    first_pickup=np.int64,
    last_pickup=np.int64,
    last_dropoff=np.int64,
)

LINK = record(
    fee=np.float64,  # What the nonstop leg costs besides its time.
    min_fee=np.float64,
    first_way=np.int32,  # In `way_stops`, if the two airports are out of range.
    ways=np.int32,
)
PERIOD = record(start=np.int64, end=np.int64)
SUCCESSION = record(earlier=np.int64, later=np.int64, rest=np.int64, extended_after=np.int64)

_OFF: dict[np.dtype[np.void], dict[str, int]] = {
    PATIENT: {
        "pickup_before": NEVER, "deadline": NEVER, "max_legs": NEVER, "counted": True,
        "outbound": -1, "copies": 1, "next_alike": -1, "branch_until": NEVER,
    },
    VEHICLE_TYPE: {
        "notified_to": -1, "notified_at": NEVER, "landed": NEVER, "duty_span": NEVER,
        "flight_limit": NEVER, "payload": NEVER, "on_ground_since": -NEVER,
        "branch_until": NEVER,
    },
    ASSIGNMENT: {"ride_limit": NEVER},
}  # fmt: skip


class Matrices(NamedTuple):
    """Read them through `legs.py`, which says what each means."""

    flight_time: Ints
    """By profile, origin and destination, as are the lower bounds."""
    turnaround: Ints
    """By airport."""
    min_flight_time: Ints
    min_transit: Ints
    links: Records
    """By profile, origin and destination. Empty if nobody pays fees or refuels."""
    way_stops: Ints
    """By way: its airports in order, ended by -1."""
    closed_periods: Records
    first_closure: Ints
    """By profile and airport. Its closures run, in order, up to the next airport's first."""


class ProblemData(NamedTuple):
    jobs: int
    """The first `jobs` patients are waiting. The others are on board, type by type."""
    patients: Records
    vehicle_types: Records
    assignments: Records
    """By vehicle type and patient."""
    matrices: Matrices
    seats: Ints
    """By vehicle type and stretchers in use."""
    apart: NDArray[np.bool_]
    """By patient and patient: never on board together."""
    outages: Records
    """By vehicle type, in order: when it must be empty at its base."""
    successions: Records
    """Between vehicle types. Only `precedence.py` reads them."""
    free_ground: int
    may_hold: bool
    """Whether a vehicle may wait on arrival. An aircraft waits before it takes off."""


def blank_problem(
    jobs: int, patients: int, vehicle_types: int, matrices: Matrices, stretchers: int
) -> ProblemData:
    """A problem to fill in and then pass to `windows.tighten`. Every optional limit starts off."""
    return ProblemData(
        jobs=jobs,
        patients=blank_records(PATIENT, patients),
        vehicle_types=blank_records(VEHICLE_TYPE, vehicle_types),
        assignments=blank_records(ASSIGNMENT, vehicle_types, patients),
        matrices=matrices,
        seats=np.zeros((vehicle_types, stretchers + 1), np.int64),
        apart=np.zeros((patients, patients), np.bool_),
        outages=np.zeros((vehicle_types, 0), PERIOD),
        successions=np.zeros(0, SUCCESSION),
        free_ground=0,
        may_hold=False,
    )


def blank_records(kind: np.dtype[np.void], *shape: int) -> Records:
    records = np.zeros(shape, kind)
    for field, value in _OFF[kind].items():
        records[field] = value
    return records


def most_jobs(problem: ProblemData) -> int:
    """The most jobs that one route can serve."""
    counted = int(problem.patients["counted"].sum())
    return min(int(problem.vehicle_types["slots"].max(initial=0)), counted) + problem.jobs - counted


def most_on_board(problem: ProblemData, vehicle_type: int) -> int:
    vehicle, seated = problem.vehicle_types[vehicle_type], problem.patients["stretchers"] == 0
    room = vehicle["stretchers"] + min(seated.sum(), problem.seats[vehicle_type].max())
    return int(min(room, most_jobs(problem)) + vehicle["riders"])


def most_steps(problem: ProblemData) -> int:
    return 2 * most_jobs(problem) + int(problem.vehicle_types["riders"].max(initial=0))
