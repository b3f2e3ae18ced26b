"""The buffers in which a route is laid out and timed."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Ints, Records, record
from engine.solver.kernel.legs import most_fuel_stops
from engine.solver.kernel.problem import ProblemData, most_steps

STOP = record(
    airport=np.int64,
    ground=np.int64,
    elapsed=np.int64,  # From the first takeoff to this one, if the aircraft never waited.
    land_after=np.int64,
    land_by=np.int64,
    leave_after=np.int64,
    leave_by=np.int64,
    landing=np.int64,
    takeoff=np.int64,
    advanced=np.bool_,  # Of the leg that leaves here.
    fixed=np.bool_,  # The landing is never put back for `just_in_time`.
    at_rest=np.bool_,  # The aircraft is empty at its base.
    detour=np.bool_,  # It lands here only for an outage.
)
RIDE = record(patient=np.int64, boarded=np.int64, alighted=np.int64, limit=np.int64)
TOTALS = record(
    last_stop=np.int64,
    rides=np.int64,
    load=np.int64,
    flown=np.int64,
    last_empty=np.int64,  # The last stop at which nobody stayed on board.
    unsettled_from=np.int64,  # The first stop whose stay may shrink if a takeoff is held.
    most_hold=np.int64,  # Of its start, or of any return on it.
    ways=np.int64,  # How many choices of fuel stops the route is known to have.
    detention=np.float64,
    top_up=np.float64,  # To the vehicle's minimum.
)


class Schedule(NamedTuple):
    """The route last costed."""

    stops: Records
    rides: Records
    aboard: Ints
    """Indices into `rides`."""
    totals: Records
    paid: Ints
    """For `just_in_time.py`: by leg, and by how much later than its earliest it leaves."""
    queue: Ints


def new_schedule(problem: ProblemData) -> Schedule:
    patients, types = len(problem.patients), problem.vehicle_types
    # No leg can be put back by more than the length of a duty.
    duties = np.minimum(types["duty_end"] - types["ready"], types["duty_span"])
    slack = int(duties[types["just_in_time"]].max(initial=0)) + 1
    outages, legs_per_step = problem.outages.shape[1], 1 + most_fuel_stops(problem)
    legs = (most_steps(problem) + 3 + outages) * legs_per_step * bool(types["just_in_time"].any())
    return Schedule(
        np.zeros((2 * patients + 2 + outages) * legs_per_step, STOP),
        np.zeros(patients + 1, RIDE),
        np.zeros(patients + 1, np.int64),
        np.zeros(1, TOTALS),
        np.empty((legs, slack), np.int64),
        np.empty(slack, np.int64),
    )
