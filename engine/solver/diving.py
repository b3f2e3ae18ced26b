"""The diving heuristic, which rounds the relaxation into most of a plan."""

import numpy as np

from engine.solver.columns import Columns
from engine.solver.pool import Pool
from engine.solver.search_state import SearchState

_JOBS_PER_FIX = 60  # A large day fixes several columns between solves.


def dive(state: SearchState, pool: Pool, jobs_left: int, until: float) -> Columns:
    """Fix the columns with the largest shares, solving again each time, until few jobs are left."""
    master = state.master
    relaxation = pool.new_relaxation()
    columns, room = pool.columns, master.right_sides
    fixed: list[int] = []

    while room[: master.jobs].sum() > jobs_left and relaxation.solve_over(
        columns, lambda: state.seconds_until(until)
    ):
        state.consider(relaxation.whole_plan())
        shares, matrix = relaxation.shares, master.matrix(relaxation.columns)
        before, roundings = len(fixed), 1 + room[: master.jobs].sum() // _JOBS_PER_FIX
        for column in np.argsort(-shares, kind="stable")[
            : np.count_nonzero(shares > 1e-6)
        ].tolist():
            fits = column not in fixed and (room >= matrix[:, column]).all()
            if fits and roundings and room[: master.jobs].sum() > jobs_left:
                relaxation.fix(column)
                fixed.append(column)
                room = room - matrix[:, column]
                roundings -= shares[column] < 1 - 1e-6
        if len(fixed) == before:
            break
        taken = columns.total(1.0 - room[: master.jobs]) > 0
        columns = columns[~taken & (room[master.jobs + columns.vehicle_type] > 0)]
    return relaxation.columns[np.array(fixed, np.int64)]
