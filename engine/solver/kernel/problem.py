"""A routing problem as arrays.

Time is in whole ticks: minutes for a day, and finer for the dial-a-ride benchmarks. Rates are per
tick. A *crew* stands for one or more interchangeable aircraft. A route is a list of *steps*: `p`
picks patient `p` up, and `~p` flies `p` to their destination if they are still on board.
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
    escorts=np.int64,
    max_legs=np.int64,
    disinfection=np.int64,
    delay_from=np.int64,
    delay_rate=np.float64,
    unserved_cost=np.float64,
    advanced=np.bool_,
    counted=np.bool_,  # Takes one of the crew's slots.
)

CREW = record(
    aircraft=np.int64,  # How many it stands for.
    chart=np.int64,  # Its layer of `minutes` and `gap`.
    base=np.int64,
    airport=np.int64,
    ready=np.int64,
    notice_until=np.int64,
    warned_to=np.int64,  # The leg that needs no notice: where it goes, or -1,
    warned_at=np.int64,  # its earliest takeoff,
    warned_load=np.int64,  # and how many patients it carries.
    landed=np.int64,  # NEVER if the first stay is free.
    duty_end=np.int64,
    duty_span=np.int64,  # From first takeoff to last landing; NEVER once duty has begun.
    slots=np.int64,
    stretchers=np.int64,
    first_rider=np.int64,
    riders=np.int64,
    rate=np.float64,
    advanced_rate=np.float64,
    detention_rate=np.float64,
)

OFFER = record(
    allowed=np.bool_,
    warned=np.bool_,  # The crew's warned leg carries the patient.
    ride_limit=np.int64,
    surcharge=np.float64,
    # Bounds that hold on every lawful route. `windows.tighten` fills them in.
    first_pickup=np.int64,
    last_pickup=np.int64,
    last_dropoff=np.int64,
)

CLOSURE = record(airport=np.int64, start=np.int64, end=np.int64)


class Problem(NamedTuple):
    jobs: int
    """The first `jobs` patients are waiting. The others are on board, crew by crew."""
    patients: Records
    crews: Records
    offers: Records
    """By crew and patient."""
    minutes: Ints
    """By chart, origin and destination: the length of the leg."""
    gap: Ints
    """The same: the least time from one takeoff to the other, by any path."""
    seats: Ints
    """By crew and stretchers in use."""
    apart: NDArray[np.bool_]
    """By patient and patient: never on board together."""
    closures: Records
    """In order of their start."""
    turnaround: int
    free_ground: int
    may_hold: bool
    """Whether a vehicle may wait on arrival. An aircraft waits before it takes off."""


def blank_problem(jobs: int, patients: int, crews: int, minutes: Ints, stretchers: int) -> Problem:
    """A problem to fill in and then pass to `windows.tighten`. Every optional limit starts off."""
    problem = Problem(
        jobs=jobs,
        patients=np.zeros(patients, PATIENT),
        crews=np.zeros(crews, CREW),
        offers=np.zeros((crews, patients), OFFER),
        minutes=minutes,
        gap=np.empty_like(minutes),
        seats=np.zeros((crews, stretchers + 1), np.int64),
        apart=np.zeros((patients, patients), np.bool_),
        closures=np.zeros(0, CLOSURE),
        turnaround=0,
        free_ground=0,
        may_hold=False,
    )
    for field in ("pickup_before", "deadline", "max_legs"):
        problem.patients[field] = NEVER
    for field in ("warned_at", "landed", "duty_span"):
        problem.crews[field] = NEVER
    problem.crews["warned_to"] = -1
    problem.patients["counted"] = True
    problem.offers["ride_limit"] = NEVER
    return problem


def most_jobs(problem: Problem) -> int:
    """The most jobs that one route can serve."""
    counted = int(problem.patients["counted"].sum())
    return min(int(problem.crews["slots"].max(initial=0)), counted) + problem.jobs - counted


def most_steps(problem: Problem) -> int:
    return 2 * most_jobs(problem) + int(problem.crews["riders"].max(initial=0))
