"""A day planned by someone who knows how it will go, and then flown under the same rules.

It is not a bound on a disrupted day. Every leg leaves as early as it can, so knowing of a request
sooner can add detention. And a plan that walks into trouble can gain by it: a diverted aircraft
goes home free, a patient who is set down loses the deadline, and a flight in the air lands though
the airport has closed. It does not know which legs will run late.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine import Budget, Day, DayState, Event, LoggedEvent
from engine.model import events as e
from engine.model.calendar import minute
from engine.risk.spread import Draws
from engine.solver import solve
from engine.state.remaining.delivery import can_finish
from engine.work import Solution, Solver, Work
from simulations.study.flying import Flown, fly, next_plan, open_day, with_rules

_KNOWN_AT_NIGHT = (
    e.RequestAdded,
    e.RequestChanged,
    e.RequestCancelled,
    e.WeatherDelay,
    e.AirportReopened,
)
_LOSSES = (e.AircraftDiverted, e.AircraftUnavailable)
_WORTH_AVOIDING = ((), _LOSSES, (*_LOSSES, e.AircraftDelayed))


def fly_with_hindsight(lived: Flown, draws: Draws) -> Flown:
    """The best of three tries, which avoid more and more of what will befall each aircraft."""
    day = _as_it_turned_out(lived)
    log = [x for x in lived.met if not isinstance(x.event, _KNOWN_AT_NIGHT)]
    events: list[Event] = [x.event.model_copy(update={"at": x.at}) for x in log]
    tries = []
    for seqs in dict.fromkeys(
        tuple(x.seq for x in log if isinstance(x.event, kinds)) for kinds in _WORTH_AVOIDING
    ):
        solver_for = partial(_avoiding, [x for x in log if x.seq in seqs])
        nightly = next_plan(open_day(day), None, solver_for(open_day(day)))
        tries.append(fly(day, nightly, events, solver_for, draws))
    return min(tries, key=lambda flown: flown.closed.solve.objective)


def _as_it_turned_out(lived: Flown) -> Day:
    final = lived.state.day
    too_late = {x.request for x, _ in lived.refused if isinstance(x, e.RequestCancelled)}
    known = {
        "requests": tuple(request for request in final.requests if request.id not in too_late),
        "closures": final.closures,
        "airports": final.airports,
    }
    return with_rules(lived.state.seeded.model_copy(update=known), change_cost=0, bump_cost=0)


def _avoiding(mishaps: Sequence[LoggedEvent], state: DayState) -> Solver:
    """The optimiser, with each aircraft home before its next mishap, or else given no work."""
    next_mishap_at = {
        dict(mishap.event)["aircraft"]: minute(mishap.at)
        for mishap in reversed(mishaps)
        if mishap.event.id not in state.log
    }

    def solver(work: Work, budget: Budget, ahead: object = None) -> Solution:
        starts, spared = [], set()
        for start in work.starts:
            end = min(start.duty_end, next_mishap_at.get(start.aircraft.id, start.duty_end))
            shortened = replace(start, duty_end=end)
            gets_home = end == start.duty_end or can_finish(work, shortened)
            starts.append(shortened if gets_home else start)
            if not gets_home and can_finish(work, start):
                spared.add(start.aircraft.id)
        jobs = tuple(replace(job, barred=job.barred | spared) for job in work.jobs)
        return solve(replace(work, starts=tuple(starts), jobs=jobs), budget)

    return solver
