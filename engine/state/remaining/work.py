"""The remaining work: what is left for the optimiser after frozen, forced and locked legs."""

from collections.abc import Collection, Mapping

from engine.legs.travel import Travel
from engine.state.flown.history import History
from engine.state.remaining.forced import made_lawful
from engine.state.remaining.holds import Hold, held
from engine.state.remaining.jobs import jobs_of
from engine.state.remaining.locks import locked
from engine.state.remaining.situation import Situation
from engine.state.remaining.starts import start_of
from engine.work import Work


def remaining_work(
    history: History, broken_locks: Collection[str] = (), holds: Mapping[str, Hold] | None = None
) -> Situation:
    """`broken_locks` are known not to hold, and `holds` are for a fallback plan."""
    state = history.state
    travel = Travel(state.day)
    in_service = (a for a in state.day.aircraft if not state.out_of_service(a.id))
    work = Work(
        day=state.day,
        travel=travel,
        jobs=tuple(jobs_of(history, history.waiting())),
        starts=tuple(start_of(history, travel, aircraft) for aircraft in in_service),
        apart=state.apart,
    )
    situation = Situation(history, work, handovers=history.handovers)
    for aircraft, hold in (holds or {}).items():
        situation = held(situation, aircraft, hold)
    for start in situation.work.starts:
        situation = made_lawful(situation, start)
    for aircraft in reversed([name for name in state.locks if name in state.fleet]):
        situation = locked(situation, aircraft, broken=aircraft in broken_locks)
    # A lock may have taken the pickup that was another aircraft's only way home.
    for start in situation.work.starts if state.locks else ():
        situation = made_lawful(situation, start)
    return situation
