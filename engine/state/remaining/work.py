"""The remaining work: what is left for the optimiser after frozen, forced and locked legs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.legs.travel import Travel
from engine.model.day import Aircraft
from engine.state.flown.history import History
from engine.state.flown.spending import cost_of_legs
from engine.state.remaining.forced import made_lawful
from engine.state.remaining.hedges import Restriction, restricted
from engine.state.remaining.holds import Hold, held
from engine.state.remaining.jobs import jobs_of
from engine.state.remaining.locks import locked
from engine.state.remaining.outages import with_known_outages
from engine.state.remaining.situation import Situation
from engine.state.remaining.starts import start_of
from engine.state.remaining.successions import after_earlier_shifts, successions
from engine.work import Hop, Start, Work


@dataclass(frozen=True)
class Decisions:
    """What a repair has learnt from its earlier solves."""

    broken_locks: frozenset[str] = frozenset()
    holds: Mapping[str, Hold] = field(default_factory=dict)
    """For a fallback plan."""
    may_end_away: frozenset[str] = frozenset()
    """The urgent and emergent patients who are left out unless an aircraft ends away from base."""
    ending_away: Mapping[str, tuple[Hop, ...]] = field(default_factory=dict)
    """Routes that do so, where a later shift has to start from their end."""
    restrictions: tuple[Restriction, ...] = ()
    """For a hedged plan."""


def remaining_work(history: History, decided: Decisions | None = None) -> Situation:
    state, decided = history.state, decided or Decisions()
    travel = Travel(state.day)
    in_service = (a for a in state.day.aircraft if not state.out_of_service(a.id))
    jobs = (
        replace(job, may_end_away=True) if job.request.id in decided.may_end_away else job
        for job in jobs_of(history, history.waiting())
    )
    work = Work(
        day=state.day,
        travel=travel,
        jobs=tuple(jobs),
        starts=tuple(start_of(history, travel, aircraft) for aircraft in in_service),
        apart=state.apart,
    )
    situation = Situation(history, work, handovers=history.handovers)
    for aircraft in state.shifts:
        situation = _prepared(situation, aircraft, decided)
    for name in reversed([name for name in state.locks if name in state.fleet]):
        situation = after_earlier_shifts(situation, state.fleet[name])
        situation = locked(situation, name, broken=name in decided.broken_locks)
    # Settled legs may have taken the pickup that was another aircraft's only way home.
    for aircraft in state.shifts if state.locks or decided.holds or decided.ending_away else ():
        situation = _prepared(situation, aircraft, Decisions())
    starts = tuple(_with_spending(situation, start) for start in situation.work.starts)
    work = replace(situation.work, starts=starts, successions=tuple(successions(situation)))
    return restricted(replace(situation, work=work), decided.restrictions)


def _with_spending(situation: Situation, start: Start) -> Start:
    aircraft, history = start.aircraft, situation.history
    legs = (*history.flown[aircraft.id], *situation.settled.get(aircraft.id, ()))
    charged_once = aircraft.callout_cost or aircraft.minimum_cost
    if not (charged_once and any(leg.kind == "flight" for leg in legs)):
        return start
    cost = cost_of_legs(history.state, situation.work.travel, aircraft.id, legs)
    return replace(start, spent=sum(cost) - cost.minimum)


def _prepared(situation: Situation, aircraft: Aircraft, decided: Decisions) -> Situation:
    """With a start from which the aircraft has some lawful route, or else with none."""
    situation, name = after_earlier_shifts(situation, aircraft), aircraft.id
    start = situation.start_of(name)
    if start and name not in decided.holds:
        situation = made_lawful(situation, replace(start, outages=()) if start.outages else start)
    if start := situation.start_of(name):
        situation = with_known_outages(situation, start)
    if name in decided.holds:
        return held(situation, name, decided.holds[name])
    if name in decided.ending_away:
        return situation.settling(name, decided.ending_away[name], then=None)
    return situation
