"""Hedges as ordinary restrictions on the remaining work, and which legs keep them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.plan import Hedge
from engine.model.weather import Closure
from engine.state.facts import DayState
from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import duty_end
from engine.state.remaining.delivery import can_finish
from engine.state.remaining.situation import Situation
from engine.work import Job, Start, Work


@dataclass(frozen=True)
class Restriction:
    """A hedge, less those for whom it has been given up."""

    hedge: Hedge
    free_aircraft: frozenset[str] = frozenset()
    free_requests: frozenset[str] = frozenset()

    def binds(self, aircraft: str) -> bool:
        return aircraft not in self.free_aircraft and self.hedge.applies_to(aircraft)


def lasts(hedge: Hedge, state: DayState, as_of: int) -> bool:
    """A window is avoided only while the day still has a risk in it."""
    if hedge.until and minute(hedge.until) <= as_of:
        return False
    if hedge.airport and hedge.from_ and hedge.until:
        risks = (risk for risk in state.day.risks if risk.airport == hedge.airport)
        return any(
            risk.from_ < hedge.until and minute(risk.until) > max(as_of, minute(hedge.from_))
            for risk in risks
        )
    return True


def restricted(situation: Situation, restrictions: Sequence[Restriction]) -> Situation:
    """No hedge binds an aircraft that has no choice left, or could not get home under it."""
    if not restrictions:
        return situation
    work = situation.work
    # An aircraft's only way home may be the standing one, through these patients' pickups.
    needed = {
        patient
        for start in work.starts
        if start.standing and not can_finish(work, start)
        for hop in start.standing
        for patient in hop.patients
    }
    restrictions = [replace(r, free_requests=r.free_requests | needed) for r in restrictions]
    able = {start.aircraft.id for start in work.starts if _has_a_choice(situation, start)}
    trial = _restricted(work, restrictions, able)
    able = {s.aircraft.id for s in trial.starts if s.aircraft.id in able and can_finish(trial, s)}
    return replace(situation, work=_restricted(work, restrictions, able))


def is_kept(hedge: Hedge, history: History, aircraft: str, legs: Sequence[Sector]) -> bool:
    """By the open legs of this route, and for the patients who have yet to fly."""
    state, ahead = history.state, [leg for leg in legs if not leg.frozen]
    if not (ahead and hedge.applies_to(aircraft)):
        return True
    rides = [(state.requests[p], leg) for leg in ahead for p in leg.patients - history.rides.keys()]
    match hedge.kind:
        case "deadline_buffer":
            return all(leg.landing <= (_land_by(hedge, r) or leg.landing) for r, leg in rides)
        case "duty_buffer":
            end = duty_end(state.day, state.fleet[aircraft], legs)
            return ahead[-1].landing <= end - hedge.minutes
        case "reserve":
            return not any(request.routine for request, _ in rides)
        case "avoid_window" if hedge.from_ and hedge.until:
            window = range(minute(hedge.from_), minute(hedge.until))
            return not any(a == hedge.airport and t in window for a, t in _movements(ahead))
    return True


def _movements(legs: Sequence[Sector]) -> Iterator[tuple[str, int]]:
    for leg in legs:
        yield from ((leg.origin, leg.takeoff), (leg.destination, leg.landing))


def _has_a_choice(situation: Situation, start: Start) -> bool:
    aircraft = start.aircraft
    under_way = start.riders or start.airport != aircraft.base
    may_end_away = aircraft.may_end_away and any(job.may_end_away for job in situation.work.jobs)
    delivers_first = aircraft.id in situation.delivered_first
    return not (delivers_first or may_end_away or (start.outages and under_way))


def _restricted(work: Work, restrictions: Sequence[Restriction], able: set[str]) -> Work:
    windows = tuple(window for each in restrictions for window in _windows(each, able))
    if windows:
        day = work.day.model_copy(update={"closures": work.day.closures + windows})
        work = replace(work, day=day, travel=Travel(day))
    starts = (_shortened(s, restrictions) if s.aircraft.id in able else s for s in work.starts)
    jobs = (_narrowed(job, restrictions) for job in work.jobs)
    return replace(work, starts=tuple(starts), jobs=tuple(jobs))


def _windows(restriction: Restriction, able: set[str]) -> Iterator[Closure]:
    hedge, bound = restriction.hedge, tuple(sorted(filter(restriction.binds, able)))
    if hedge.kind == "avoid_window" and bound and hedge.airport and hedge.from_ and hedge.until:
        yield Closure(airport=hedge.airport, from_=hedge.from_, until=hedge.until, aircraft=bound)


def _shortened(start: Start, restrictions: Sequence[Restriction]) -> Start:
    hedges = (each.hedge for each in restrictions if each.binds(start.aircraft.id))
    minutes = max((hedge.minutes for hedge in hedges if hedge.kind == "duty_buffer"), default=0)
    duty_min = None if start.duty_min is None else max(1, start.duty_min - minutes)
    return replace(start, duty_end=start.duty_end - minutes, duty_min=duty_min)


def _narrowed(job: Job, restrictions: Sequence[Restriction]) -> Job:
    for hedge in (each.hedge for each in restrictions if job.request.id not in each.free_requests):
        if hedge.kind == "deadline_buffer" and (land_by := _land_by(hedge, job.request)):
            job = replace(job, land_by=min(land_by, job.land_by or land_by))
        elif hedge.kind == "reserve" and job.request.routine:
            job = replace(job, barred=job.barred.union(hedge.aircraft or ()))
    return job


def _land_by(hedge: Hedge, request: Request) -> int | None:
    due = request.dropoff_before if request.routine else None
    return minute(due) - hedge.minutes if due else None
