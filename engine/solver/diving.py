"""The diving heuristic, which rounds the relaxation into part of a plan."""

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Floats, Ints
from engine.solver.master import MasterProblem
from engine.solver.pool import Pool
from engine.solver.search_state import SearchState

_JOBS_PER_FIX = 60  # A large day fixes several columns between solves.
_NEGLIGIBLE = 1e-6


def dive(state: SearchState, pool: Pool, jobs_left: int, until: float) -> Columns:
    """Fix the columns with the largest shares, solving again each time, until few jobs are left.

    Where the relaxation's value jumps with many still left, the pool lacks columns for them. Then
    the last step is taken back, and the dive ends there.
    """
    master, relaxation = state.master, pool.new_relaxation()
    columns, room, expected = pool.columns, master.right_sides, np.inf
    fixed: list[int] = []
    last: list[int] = []

    def unfixed() -> Floats:
        return np.where(np.isin(np.arange(len(relaxation.shares)), fixed), 0, relaxation.shares)

    while (waiting := room[: master.jobs].sum()) > jobs_left:
        if not relaxation.solve_over(columns, lambda: state.seconds_until(until)):
            # With no time to solve again, the last solution is still better than insertion.
            fixed += rounded(master, relaxation.columns, unfixed(), room, jobs_left=0, steps=1)
            break
        if relaxation.value > expected:
            del fixed[-len(last) :]
            break
        state.consider_columns(relaxation.whole_plan())
        roundings = 1 + waiting // _JOBS_PER_FIX
        last = rounded(master, relaxation.columns, unfixed(), room, jobs_left)
        if not last:
            break
        expected = relaxation.value + roundings * pool.job_cost
        expected = expected if fixed and roundings > 1 else np.inf
        for column in last:
            relaxation.fix(column)
        fixed += last
        room = room - master.matrix(relaxation.columns[np.array(last)]).sum(axis=1)
        columns = columns[master.fits(columns, room)]
    return state.like_jobs.named(relaxation.columns[np.array(fixed, np.int64)])


def rounded(
    master: MasterProblem,
    columns: Columns,
    shares: Floats,
    room: Ints,
    jobs_left: int,
    steps: float = np.inf,
) -> list[int]:
    """The whole columns of a solution and the largest split ones, as far as they fit.

    It takes enough of those for a dive to end in so many more steps.
    """
    waiting = int(room[: master.jobs].sum())
    roundings, least_jobs = 1 + waiting // _JOBS_PER_FIX, (waiting - jobs_left) / max(1, steps)
    order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares > _NEGLIGIBLE)]
    chosen = []
    for column, rows in zip(order.tolist(), master.matrix(columns[order]).T, strict=True):
        left = room[: master.jobs].sum()
        if left <= jobs_left or (roundings <= 0 and waiting - left >= least_jobs):
            break
        if (room >= rows).all():
            chosen.append(column)
            room = room - rows
            roundings -= shares[column] < 1 - _NEGLIGIBLE
    return chosen
