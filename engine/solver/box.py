"""Box-step stabilisation: where the jobs' dual values may go.

Left alone, the first ones swing between the costs of leaving jobs out, and ask for useless routes.
The box starts around an estimate, follows the search, and grows where it is pushed.
"""

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Floats
from engine.solver.kernel.legs import fastest_transits, typical_cost
from engine.solver.search_state import SearchState

_FIRST_WIDTH = 0.2  # Of a typical job's cost.
_SLIGHT = 0.05  # Of a job.
_GROWTH, _SHRINKAGE = 1.5, 0.85


class Box:
    def __init__(self, state: SearchState) -> None:
        jobs = state.problem.patients[: state.problem.jobs]
        self.centre = np.minimum(_estimate_duals(state), jobs["unserved_cost"])
        self.job_cost = max(1.0, float(self.centre.mean()))
        self.centre = state.duals.jobs if state.duals else self.centre
        self._width = np.full(len(jobs), _FIRST_WIDTH * self.job_cost)
        # No estimate holds for a job that is urgent, or that the plan in hand leaves out.
        unknown = np.union1d(np.flatnonzero(jobs["delay_rate"]), state.master.unserved(state.plan))
        self._width[unknown] += jobs["unserved_cost"][unknown]
        self._pushed = np.zeros(len(jobs))
        self._most_width = self.job_cost + jobs["unserved_cost"]

    def move(self, centre: Floats, pressed: NDArray[np.bool_], growth: float) -> None:
        self.centre = centre
        self._width[pressed] *= growth

    def follow(self, centre: Floats, push: Floats, least_width: float) -> None:
        """With no bound to steer by: grow where pushed the same way twice, and shrink elsewhere."""
        pushed = np.where(np.abs(push) > _SLIGHT, np.sign(push), 0)
        self._width *= np.where(pushed * self._pushed > 0, _GROWTH, _SHRINKAGE)
        self._width = np.clip(self._width, least_width * self.job_cost, self._most_width)
        self.centre, self._pushed = centre, pushed

    def limits(self) -> tuple[Floats, Floats]:
        return self.centre - self._width, self.centre + self._width


def _estimate_duals(state: SearchState) -> Floats:
    """Share out the cost of the plan in hand, less what the optimum will save, by distance."""
    problem = state.problem
    jobs = problem.patients[: problem.jobs]
    direct = fastest_transits(problem)[jobs["origin"], jobs["destination"]]
    size: Floats = np.minimum(direct, 4 * np.median(direct)) + 0.3 * np.median(direct) + 1e-9
    routine = state.plan[state.plan.total(jobs["delay_rate"]) == 0]
    rate = typical_cost(problem, ticks=1.5)
    if len(routine):
        rate = float(
            np.clip(0.85 * routine.cost.sum() / routine.total(size).sum(), rate / 3, rate * 3)
        )
    return rate * size
