"""The smallest event that gets an unserved request served.

An event that eases only the request needs no more proof than a route that takes it, beside all the
other work, for less than leaving it out costs: no plan without the request has become any better.
An event that frees an aircraft may be spent on someone else, so that one is tried out.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from engine.explain.concessions import Concession, changes_for, concessions_in_time, fewer_escorts
from engine.explain.differences import serving_aircraft
from engine.explain.phrases import counted, listed
from engine.explain.trials import Fitter, situation_after, trial_repair
from engine.model import events as e
from engine.model.changes import AircraftChanges, RequestChanges, RulesChanges
from engine.model.log import LoggedEvent
from engine.model.plan import Plan
from engine.state.log.fold import apply
from engine.state.remaining.situation import Situation
from engine.work import Budget, Job, Start, part_of

_MOST_EXTENSION_MIN = 180  # No captain is asked for more, counting what has been granted.
_TRIAL_S = 2.0

Easing = Callable[[Start, int], tuple[Start, Job]]


@dataclass(frozen=True)
class Effort:
    """How much one search may do. It is counted in steps, so that replays give the same answer."""

    steps: int
    """As `Fitter` counts them."""
    trials: int
    """Whole repairs."""
    trial_size: int
    """The most waiting requests times aircraft for which a whole repair is tried."""


@dataclass(frozen=True)
class Remedy:
    event: e.Event
    aircraft: str
    condition: str
    """The words after "if"."""


class Remedies:
    def __init__(self, fitter: Fitter, plan: Plan, effort: Effort, budget: Budget) -> None:
        self._fitter, self._plan, self._effort, self._budget = fitter, plan, effort, budget
        self._situation = fitter.situation
        self._state, self._starts = fitter.situation.history.state, fitter.situation.work.starts
        self._trials: dict[e.Event, dict[str, str]] = {}

    def smallest(self, request: str) -> Remedy | None:
        job = self._fitter.job(request)
        if job is None or self._spent:
            return None
        searches = (
            self._lifted_orders,
            self._lifted_promise,
            self._concessions,
            self._freed_aircraft,
        )
        found = (remedy for search in searches for remedy in search(job))
        # With these, easing a request also lowers the price of leaving it out.
        if job.promised or (job.request.routine and self._state.day.rules.grace_min):
            found = (remedy for remedy in found if self.confirms(remedy, request))
        return next(found, None)

    def confirms(self, remedy: Remedy, request: str) -> bool:
        """Whether a remedy works at this minute, once its event has been applied."""
        if isinstance(remedy.event, e.AircraftUnlocked | e.AircraftChanged | e.RulesChanged):
            return bool(self._serving_after(remedy, request))
        fitter = Fitter(self._after(remedy.event), self._budget)
        start, job = fitter.obstacles.starts.get(remedy.aircraft), fitter.job(request)
        return bool(start and job and fitter.is_worth_flying(start, job))

    @property
    def _spent(self) -> bool:
        return self._fitter.steps >= self._effort.steps or not self._budget.remaining

    def _lifted_orders(self, job: Job) -> Iterator[Remedy]:
        request, pins, bars = job.request.id, self._state.pins, self._state.bars
        for start in self._starts if job.barred else ():
            name = start.aircraft.id
            pinned, barred = pins.get(request, name) != name, (request, name) in bars
            if pinned == barred or not self._fits(start, replace(job, barred=frozenset())):
                continue
            if pinned:
                unpin = e.RequestUnpinned(id="remedy", type="request_unpinned", request=request)
                yield Remedy(unpin, name, "it is unpinned")
            else:
                unbar = e.RequestUnbarred(
                    id="remedy", type="request_unbarred", request=request, aircraft=name
                )
                yield Remedy(unbar, name, "the bar is lifted")

    def _lifted_promise(self, job: Job) -> Iterator[Remedy]:
        """Telling the hospital of this plan, in which the patient has no flight, ends a promise."""
        request, version = job.request.id, self._plan.version
        for start in self._starts if job.promised else ():
            if not self._fits(start, job) and self._fits(start, replace(job, promised=None)):
                told = e.Told(id="remedy", type="told", version=version, request=request)
                condition = (
                    "the hospital is told that the promised pickup is off, and may be earlier"
                )
                yield Remedy(told, start.aircraft.id, condition)

    def _concessions(self, job: Job) -> Iterator[Remedy]:
        in_time = concessions_in_time(self._situation.history, job.request)
        for choices in (in_time, [(fewer_escorts(job.request),)]):
            if found := self._least_concessions(job, choices):
                amounts, start = found
                changes = RequestChanges(**changes_for(amounts))
                event = e.RequestChanged(
                    id="remedy", type="request_changed", request=job.request.id, changes=changes
                )
                conditions = [concession.condition(n) for concession, n in amounts.items()]
                yield Remedy(event, start.aircraft.id, listed(conditions))

    def _least_concessions(
        self, job: Job, choices: Iterable[tuple[Concession, ...]]
    ) -> tuple[dict[Concession, int], Start] | None:
        """The choice whose greatest amount is least, with each of its amounts then cut down."""
        best, ceiling = None, math.inf
        for together in choices:
            most = int(min(ceiling, *(concession.most for concession in together)))
            if found := self._least(partial(_conceding, job, {}, together), most):
                best, ceiling = (dict.fromkeys(together, found[0]), found[1]), found[0] - 1
        if best and len(best[0]) > 1:
            amounts, start = best
            for concession, amount in amounts.items():
                eased = partial(_conceding, job, amounts, (concession,))
                amounts[concession] = _first(partial(self._fits_eased, eased, start), 1, amount)
        return best

    def _freed_aircraft(self, job: Job) -> Iterator[Remedy]:
        for remedy in self._ways_to_free_aircraft(job):
            if aircraft := self._serving_after(remedy, job.request.id):
                yield replace(remedy, aircraft=aircraft)

    def _ways_to_free_aircraft(self, job: Job) -> Iterator[Remedy]:
        """One whose `aircraft` is empty has no route to show for itself yet."""
        state = self._state
        for name in state.locks:
            locked = name in state.fleet and self._fitter.obstacles.between(state.fleet[name], job)
            if locked and locked.reason == "locked" and name not in job.barred:
                unlock = e.AircraftUnlocked(id="remedy", type="aircraft_unlocked", aircraft=name)
                yield Remedy(unlock, "", f"{name} is unlocked")
        if not job.request.routine and (found := self._least(partial(_ending_away, job), 1)):
            name, changes = found[1].aircraft.id, AircraftChanges(may_end_away=True)
            stay = e.AircraftChanged(
                id="remedy", type="aircraft_changed", aircraft=name, changes=changes
            )
            if not found[1].aircraft.may_end_away:
                yield Remedy(stay, name, f"{name} ends its duty at {job.request.destination}")
        found = self._least(partial(_extending_duty, job), _MOST_EXTENSION_MIN)
        if found and found[0] <= _extension_left_min(found[1]):
            minutes, name = found[0], found[1].aircraft.id
            total_min = state.fleet[name].duty_extension_min + minutes
            changes = AircraftChanges(duty_extension_min=total_min)
            extend = e.AircraftChanged(
                id="remedy", type="aircraft_changed", aircraft=name, changes=changes
            )
            yield Remedy(extend, name, f"the captain of {name} extends the duty by {minutes} min")
        full = any(self._fitter.is_full(start, job) for start in self._starts)
        if full and (found := self._least(partial(_raising_limit, job), 1)):
            limit = state.day.rules.max_requests_per_aircraft + 1
            changes = RulesChanges(max_requests_per_aircraft=limit)
            relax = e.RulesChanged(id="remedy", type="rules_changed", changes=changes)
            condition = f"each aircraft may serve {counted(limit, 'non-urgent request')}"
            yield Remedy(relax, found[1].aircraft.id, condition)

    def _serving_after(self, remedy: Remedy, request: str) -> str | None:
        work, event = self._situation.work, remedy.event
        if len(work.jobs) * len(work.starts) > self._effort.trial_size:
            # With nobody else waiting, nothing is left to spend the freed aircraft on.
            return remedy.aircraft if len(self._plan.unserved) == 1 else None
        if event not in self._trials and len(self._trials) < self._effort.trials:
            after, budget = self._after(event), part_of(self._budget, _TRIAL_S)
            self._trials[event] = serving_aircraft(trial_repair(after, budget))
        return self._trials.get(event, {}).get(request)

    def _after(self, event: e.Event) -> Situation:
        as_of = self._situation.history.as_of
        at = self._state.day.calendar.moment(as_of)
        logged = LoggedEvent(seq=self._state.seq + 1, event=event, at=at, as_of=at)
        return situation_after(apply(self._state, logged), self._plan, as_of)

    def _least(self, eased: Easing, most: int) -> tuple[int, Start] | None:
        """The least amount from 1 to `most` at which the job fits some aircraft, and which."""

        def clear(start: Start, amount: int) -> bool:
            return self._fitter.fits_alone(*eased(start, amount))

        if most < 1 or self._spent:
            return None
        # What an aircraft would need if it had no other work is quick to find, and is a floor.
        able = [start for start in self._starts if clear(start, most)]
        floors = [(_first(partial(clear, start), 1, most), start) for start in able]
        best = None
        for floor, start in sorted(floors, key=lambda pair: (pair[0], len(pair[1].standing))):
            if floor <= most and self._fits_eased(eased, start, most):
                amount = _first(partial(self._fits_eased, eased, start), floor, most)
                best, most = (amount, start), amount - 1
        return best

    def _fits_eased(self, eased: Easing, start: Start, amount: int) -> bool:
        return self._fits(*eased(start, amount))

    def _fits(self, start: Start, job: Job) -> bool:
        return not self._spent and self._fitter.is_worth_flying(start, job)


def _first(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The least amount that holds, given that `high` does. Most often it is `low`."""
    if low == high or holds(low):
        return low
    return bisect_left(range(high), True, low + 1, key=holds)


def _conceding(
    job: Job,
    settled: dict[Concession, int],
    varied: tuple[Concession, ...],
    start: Start,
    amount: int,
) -> tuple[Start, Job]:
    changes = changes_for(settled | dict.fromkeys(varied, amount))
    return start, replace(job, request=job.request.model_copy(update=changes))


def _extension_left_min(start: Start) -> int:
    return max(0, _MOST_EXTENSION_MIN - start.aircraft.duty_extension_min)


def _extending_duty(job: Job, start: Start, minutes: int) -> tuple[Start, Job]:
    minutes = min(minutes, _extension_left_min(start))
    duty_min = None if start.duty_min is None else start.duty_min + minutes
    return replace(start, duty_end=start.duty_end + minutes, duty_min=duty_min), job


def _ending_away(job: Job, start: Start, _: int) -> tuple[Start, Job]:
    return replace(start, aircraft=start.aircraft.model_copy(update={"may_end_away": True})), job


def _raising_limit(job: Job, start: Start, count: int) -> tuple[Start, Job]:
    return replace(start, slots=start.slots + count), job
