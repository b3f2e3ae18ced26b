"""Labels: all that pricing remembers of a partial route, and what that assumes of the rules.

`route.py` has the last word on every route, so pricing can never admit an unlawful one. But it can
wrongly discard a lawful one, and still report `optimal`, if a new rule breaks one of these:

1. A rule that a partial route breaks once it is empty stays broken, however it goes on.
2. Going on never makes the part so far cheaper or earlier. `pricing.py` allows for the exceptions:
   `duty_span`, `outages` and a choice of fuel stops.
3. For dominance alone: what an empty aircraft may still do, and at what cost, depends only on its
   airport, on its time, where earlier is never worse, and on which jobs are taken.

The third is false of any rule that adds something up along the route, such as a cap on flying
hours. So dominance is used only while every field of the problem is off or in `_MEMORYLESS`. A new
field switches it off until someone shows that it belongs there.
"""

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Records, record
from engine.solver.kernel.problem import ProblemData, blank_records

LABEL = record(
    node=np.int64,  # In the graph: the airport, and who is on board.
    time=np.int64,  # The next takeoff is no earlier.
    slots=np.int64,  # Left.
    picked_up=np.int64,  # If its last step was a pickup: which of the like jobs it took.
    elapsed=np.int64,  # Flying and turning round, with no waiting. It bounds ride times.
    legs=np.int64,
    flown=np.int64,  # Time in the air.
    duals=np.float64,  # Of the jobs picked up.
    value=np.float64,  # At most the cost so far, less `duals`.
    floor=np.float64,  # The same, were flying to cost just the vehicle's minimum.
)
BOARDING = record(elapsed=np.int64, legs=np.int64)
"""The label's counters when a patient got on."""

_MEMORYLESS = {
    "patients": {
        "origin", "destination", "ready", "pickup_before", "dropoff_after", "deadline",
        "stretchers", "seats", "weight", "max_legs", "dropoff_stay", "delay_from", "delay_rate",
        "late_from", "late_until", "late_rate", "unserved_cost", "advanced", "counted", "outbound",
        "may_end_route", "promised", "retime_rate", "copies", "next_alike",
    },
    "vehicle_types": {
        "aircraft", "profile", "base", "airport", "ready", "notice_until", "notified_to",
        "notified_at", "notified_load", "landed", "duty_end", "stretchers", "first_rider", "riders",
        "rate", "advanced_rate", "last_airport", "on_ground_since", "payload", "just_in_time",
        "pays_fees", "refuels", "callout", "has_flown",
        "slots",  # Only while they cannot run out, which `dominance_holds` checks.
    },
    "assignments": {
        "allowed", "notified", "ride_limit", "surcharge", "first_pickup", "last_pickup",
        "last_dropoff",
    },
}  # fmt: skip


def dominance_holds(problem: ProblemData) -> NDArray[np.bool_]:
    """By vehicle type: whether the third assumption is known to hold."""
    never_full = problem.vehicle_types["slots"] >= problem.jobs
    return np.asarray(
        never_full
        & _is_memoryless(problem.vehicle_types, "vehicle_types")
        & _is_memoryless(problem.patients, "patients").all()
        & _is_memoryless(problem.assignments, "assignments").all(axis=1)
    )


def _is_memoryless(records: Records, kind: str) -> NDArray[np.bool_]:
    off, memoryless = blank_records(records.dtype), np.ones(records.shape, np.bool_)
    for field in set(records.dtype.names) - _MEMORYLESS[kind]:
        memoryless &= records[field] == off[field]
    return memoryless
