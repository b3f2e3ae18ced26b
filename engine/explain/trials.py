"""Plans that are worked out to answer a question, and never published."""

from dataclasses import replace
from functools import cached_property
from hashlib import sha256
from typing import TypeVar

from engine.assembly import assemble_plan
from engine.explain.obstacles import Obstacles
from engine.model.day import Aircraft
from engine.model.events import BaseEvent
from engine.model.plan import Plan
from engine.planner import Planner
from engine.state.facts import DayState
from engine.state.flown.history import History
from engine.state.remaining.situation import Situation
from engine.state.remaining.work import remaining_work
from engine.work import Budget, Job, Solution, Start, Work

Offered = TypeVar("Offered", bound=BaseEvent)

_AT_ANY_COST = 1e9
_STEPS_PER_PATCH = 25


def situation_after(state: DayState, plan: Plan, as_of: int) -> Situation:
    """The work of the next repair, in which `plan` is the standing plan."""
    return remaining_work(History(state, plan, as_of))


def trial_plan(situation: Situation, work: Work, budget: Budget, *, exact: bool) -> Plan:
    """The plan for a variant of the situation's work: the optimum, or else a quick patch."""
    return assemble_plan(situation, _solved(work, budget, exact), 0, 0)


def trial_repair(situation: Situation, budget: Budget) -> Plan:
    """The plan that a whole repair would give."""
    return Planner(
        situation.history, lambda work, part, _: _solved(work, part, True), budget
    ).plan()


def insisted(job: Job) -> Job:
    return replace(
        job, unserved_cost=job.unserved_cost + _AT_ANY_COST, may_end_away=not job.request.routine
    )


def offered(event: Offered, state: DayState) -> Offered:
    """The event under an id of its own, so that sending an offer twice applies it once."""
    digest = sha256(event.model_dump_json().encode()).hexdigest()[:12]
    return event.model_copy(update={"id": f"{event.id}-{state.seq}-{digest}"})


class Fitter:
    """Fits one more job into an aircraft's route, with all of its other work kept in order."""

    def __init__(self, situation: Situation, budget: Budget) -> None:
        self.situation, self.obstacles = situation, Obstacles(situation)
        self.steps = 0
        """The work done so far, in units of about 40 microseconds."""
        self._budget = budget
        self._jobs = {job.request.id: job for job in situation.work.jobs}
        self._standing_cost: dict[object, float] = {}

    @cached_property
    def least_busy_first(self) -> list[Aircraft]:
        work = self.situation.work
        load = {start.aircraft.id: len(self.jobs_of(start)) - start.slots for start in work.starts}
        return sorted(work.day.aircraft, key=lambda aircraft: load.get(aircraft.id, 0))

    def job(self, request: str) -> Job | None:
        return self._jobs.get(request)

    def jobs_of(self, start: Start) -> list[Job]:
        names = {patient for hop in start.standing for patient in hop.patients}
        return [self._jobs[name] for name in sorted(names & self._jobs.keys())]

    def is_full(self, start: Start, job: Job) -> bool:
        taken = sum(other.request.routine for other in self.jobs_of(start))
        return job.request.routine and taken >= start.slots

    def fits_alone(self, start: Start, job: Job) -> bool:
        self.steps += 1
        return self.obstacles.facing(start, job) is None

    def extra_cost(self, start: Start, job: Job) -> float | None:
        """What the job adds to the objective, or None if it does not fit."""
        if self.is_full(start, job) or not self.fits_alone(start, job):
            return None
        starts = self._with_those_tied_to(start, job)
        self.steps += _STEPS_PER_PATCH * len(starts)
        others = {other.request.id: other for each in starts for other in self.jobs_of(each)}
        elsewhere = {each.aircraft.id for each in starts[1:]}
        wanted = replace(insisted(job), barred=job.barred | elsewhere)
        solution = self._patched(starts, [*others.values(), wanted])
        if solution.unserved:
            return None
        routes = tuple((each.aircraft.id, each.standing) for each in starts)
        if routes not in self._standing_cost:
            self._standing_cost[routes] = self._patched(starts, list(others.values())).objective
        return solution.objective - self._standing_cost[routes]

    def is_worth_flying(self, start: Start, job: Job) -> bool:
        extra_cost = self.extra_cost(start, job)
        return extra_cost is not None and extra_cost < job.unserved_cost

    def _with_those_tied_to(self, start: Start, job: Job) -> list[Start]:
        """The start, then each whose times can depend on its own, or on which its own can."""
        dropoffs, names = self.situation.history.standing.dropoffs, {start.aircraft.id}
        names |= {dropoffs[job.outbound][0]} if job.outbound and job.outbound in dropoffs else set()
        while more := {name for tie in self._ties if tie & names for name in tie} - names:
            names |= more
        tied = (names - {start.aircraft.id}) & self.obstacles.starts.keys()
        return [start, *(self.obstacles.starts[name] for name in sorted(tied))]

    @cached_property
    def _ties(self) -> list[set[str]]:
        """Pairs of aircraft, one of which may have to wait for the other."""
        work, dropoffs = self.situation.work, self.situation.history.standing.dropoffs
        trips = ((job.request.id, job.outbound or "") for job in work.jobs)
        ties = [{dropoffs[id][0] for id in trip} for trip in trips if dropoffs.keys() >= set(trip)]
        return ties + [{each.earlier, each.later} for each in work.successions]

    def _patched(self, starts: list[Start], jobs: list[Job]) -> Solution:
        work = replace(self.situation.work, starts=tuple(starts), jobs=tuple(jobs))
        return _solved(work, self._budget, exact=False)


def _solved(work: Work, budget: Budget, exact: bool) -> Solution:
    # The solver takes seconds to import, which parsing, admitting and checking must not pay.
    from engine.solver import patch, solve

    return (solve if exact else patch)(work, budget, None)
