"""Where the enumerator puts its routes: the cheapest for each set of jobs, up to a capacity."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Bits, Floats, Ints, Records, Steps, Whole, inlined, record
from engine.solver.kernel.problem import NO_STEP

YIELD = record(
    limit=np.float64,  # Routes are wanted below this value. It falls whenever the store fills.
    slack=np.float64,  # Nor are they wanted if worse than another by more than this.
    effort=np.int64,  # The steps that the walk may still take.
    count=np.int64,
    least=np.float64,  # A first bound on the value of any route, from before the walk.
)


class Harvest(NamedTuple):
    """A route's value is its cost less the dual values of its jobs."""

    members: Bits
    steps: Steps
    cost: Floats
    value: Floats
    lookup: Ints
    """The row that last hashed here. A clash costs a duplicate row, never a lost one."""
    tally: Records


@inlined
def limit_for(members: Bits, harvest: Harvest) -> float:
    """The value below which a route for these jobs is news."""
    row = _find(members, harvest)
    return float(harvest.tally[0].limit if row < 0 else harvest.value[row])


@inlined
def keep(members: Bits, steps: Steps, cost: float, value: float, harvest: Harvest) -> None:
    tally = harvest.tally[0]
    row = _find(members, harvest)
    if row < 0:
        row = tally.count
        tally.count += 1
    _write(row, members, steps, cost, value, harvest)
    if tally.count == len(harvest.cost):
        _thin_out(harvest)


@inlined
def _write(
    row: Whole, members: Bits, steps: Steps, cost: float, value: float, harvest: Harvest
) -> None:
    for word in range(len(members)):
        harvest.members[row, word] = members[word]
    for place in range(harvest.steps.shape[1]):
        harvest.steps[row, place] = steps[place] if place < len(steps) else NO_STEP
    harvest.cost[row], harvest.value[row] = cost, value
    harvest.lookup[_hash(members, harvest)] = row


@inlined
def _thin_out(harvest: Harvest) -> None:
    """Lower the limit to the mean value, and keep the routes below it and the best one."""
    tally = harvest.tally[0]
    total, best = 0.0, 0
    for row in range(tally.count):
        total += harvest.value[row]
        best = row if harvest.value[row] < harvest.value[best] else best
    # Just under the mean, so that rounding cannot keep every one of many equal values.
    tally.limit = total / tally.count - 1e-6 - 1e-12 * abs(total)
    rows, tally.count = tally.count, 0
    for row in range(rows):
        cost, value = harvest.cost[row], harvest.value[row]
        if value < tally.limit or row == best:
            _write(tally.count, harvest.members[row], harvest.steps[row], cost, value, harvest)
            tally.count += 1


@inlined
def _find(members: Bits, harvest: Harvest) -> Whole:
    row = harvest.lookup[_hash(members, harvest)]
    if not 0 <= row < harvest.tally[0].count:
        return -1
    for word in range(len(members)):
        if harvest.members[row, word] != members[word]:
            return -1
    return row


@inlined
def _hash(members: Bits, harvest: Harvest) -> Whole:
    key = np.uint64(0)
    for word in members:
        key = (key ^ word ^ (word >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(key >> np.uint64(40)) % len(harvest.lookup)
