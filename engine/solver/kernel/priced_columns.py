"""The columns that pricing has found: the cheapest route for each set of jobs, up to a capacity."""

from typing import NamedTuple

import numpy as np

from engine.solver.kernel.jit import Bits, Floats, Ints, Records, Steps, Whole, inlined, record
from engine.solver.kernel.problem import NO_STEP

PRICING_STATE = record(
    limit=np.float64,  # Routes are wanted below this value. It falls whenever the store fills.
    slack=np.float64,  # Nor are they wanted if worse than another by more than this.
    effort=np.int64,  # The steps that the search may still take.
    count=np.int64,
    least=np.float64,  # A first bound on the value of any route, from before the search.
)


class PricedColumns(NamedTuple):
    """A route's value is its cost less the dual values of its jobs."""

    members: Bits
    steps: Steps
    cost: Floats
    value: Floats
    lookup: Ints
    """The row that last hashed here. A clash costs a duplicate row, never a lost one."""
    state: Records


@inlined
def limit_for(members: Bits, priced: PricedColumns) -> float:
    """The value below which a route for these jobs is worth keeping."""
    row = _find(members, priced)
    return float(priced.state[0].limit if row < 0 else priced.value[row])


@inlined
def keep(members: Bits, steps: Steps, cost: float, value: float, priced: PricedColumns) -> None:
    state = priced.state[0]
    row = _find(members, priced)
    if row < 0:
        row = state.count
        state.count += 1
    _write(row, members, steps, cost, value, priced)
    if state.count == len(priced.cost):
        _thin_out(priced)


@inlined
def _write(
    row: Whole, members: Bits, steps: Steps, cost: float, value: float, priced: PricedColumns
) -> None:
    for word in range(len(members)):
        priced.members[row, word] = members[word]
    for place in range(priced.steps.shape[1]):
        priced.steps[row, place] = steps[place] if place < len(steps) else NO_STEP
    priced.cost[row], priced.value[row] = cost, value
    priced.lookup[_hash(members, priced)] = row


@inlined
def _thin_out(priced: PricedColumns) -> None:
    """Lower the limit to the mean value, and keep the routes below it and the best one.

    The route that serves nobody is no column. Counted, it could push all the others out.
    """
    state = priced.state[0]
    total, columns, best = 0.0, 0, -1
    for row in range(state.count):
        if _serves_someone(priced.members[row]):
            total, columns = total + priced.value[row], columns + 1
            best = row if best < 0 or priced.value[row] < priced.value[best] else best
    # Just under the mean, so that rounding cannot keep every one of many equal values.
    state.limit = total / max(1, columns) - 1e-6 - 1e-12 * abs(total)
    rows, state.count = state.count, 0
    for row in range(rows):
        cost, value = priced.cost[row], priced.value[row]
        if value < state.limit or row == best:
            _write(state.count, priced.members[row], priced.steps[row], cost, value, priced)
            state.count += 1


@inlined
def _serves_someone(members: Bits) -> bool:
    found = False
    for word in members:
        found |= word != 0
    return found


@inlined
def _find(members: Bits, priced: PricedColumns) -> Whole:
    row = priced.lookup[_hash(members, priced)]
    if not 0 <= row < priced.state[0].count:
        return -1
    for word in range(len(members)):
        if priced.members[row, word] != members[word]:
            return -1
    return row


@inlined
def _hash(members: Bits, priced: PricedColumns) -> Whole:
    key = np.uint64(0)
    for word in members:
        key = (key ^ word ^ (word >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    return np.int64(key >> np.uint64(40)) % len(priced.lookup)
