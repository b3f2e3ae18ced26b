"""The remaining work: what is left for the optimiser after frozen, forced and locked legs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.legs.limits import load_faults
from engine.legs.tariff import unserved_cost
from engine.legs.timing import stay_min
from engine.legs.travel import Travel
from engine.model.day import Request
from engine.model.events import AircraftLocked, EventRetracted
from engine.model.plan import Handover
from engine.state.flown.handovers import handover, onward
from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.remaining.delivery import Delivery, can_finish, forced_delivery
from engine.state.remaining.naming import named
from engine.state.remaining.starts import start_of
from engine.work import Hop, Job, Start, Work


@dataclass(frozen=True)
class Situation:
    """Everything that a repair knows before the optimiser runs."""

    history: History
    work: Work
    settled: Mapping[str, tuple[Sector, ...]] = field(default_factory=dict)
    """Open legs that are not the optimiser's to choose, by aircraft id. Its start follows them."""
    handovers: tuple[Handover, ...] = ()
    """Those of the history, and those of patients who cannot be delivered."""
    broken_locks: tuple[str, ...] = ()


def remaining_work(history: History) -> Situation:
    state = history.state
    travel = Travel(state.day)
    in_service = (a for a in state.day.aircraft if not state.out_of_service(a.id))
    work = Work(
        day=state.day,
        travel=travel,
        jobs=tuple(job_of(history, request, after) for request, after in history.waiting()),
        starts=tuple(start_of(history, travel, aircraft) for aircraft in in_service),
        apart=state.apart,
    )
    situation = Situation(history, work, handovers=history.handovers)
    for start in work.starts:
        situation = _made_lawful(situation, start)
    for aircraft in reversed([name for name in state.locks if name in state.fleet]):
        situation = _locked(situation, aircraft)
    # A lock may have taken the pickup that was another aircraft's only way home.
    for start in situation.work.starts if state.locks else ():
        situation = _made_lawful(situation, start)
    return situation


def job_of(history: History, request: Request, after: Handover | None) -> Job:
    state, standing = history.state, history.standing
    pin = state.pins.get(request.id)
    barred = {aircraft for name, aircraft in state.bars if name == request.id}
    return Job(
        request=request,
        unserved_cost=unserved_cost(state.day, request, bumped=request.id in standing.dropoffs),
        standing_aircraft=standing.aircraft_given(request.id, after),
        barred=frozenset(barred | (state.fleet.keys() - {pin}) if pin else barred),
    )


def _made_lawful(situation: Situation, start: Start) -> Situation:
    """Deal with an aircraft that cannot deliver its patients and reach base within the rules."""
    work = situation.work
    # Its way home may lie through a pickup, when the direct leg is too long or closed.
    if can_finish(work, start) or (start.standing and _followed(work, start, start.standing)):
        return situation
    return _forced(situation, forced_delivery(work, start))


def _forced(situation: Situation, delivery: Delivery) -> Situation:
    """Fly it, set down whoever is left, and free the aircraft if it can still get home."""
    history, day, aircraft = situation.history, situation.work.day, delivery.start.aircraft.id
    left = [history.state.requests[rider.request.id] for rider in delivery.start.riders]
    start = replace(delivery.start, riders=())
    if left and start.landed:
        unloaded = start.landed + stay_min(day, start.airport, left)
        start = replace(start, ready=max(start.ready, unloaded))
    goes_on = start if Delivery(start).reaches_base(situation.work) else None
    situation = _settled(situation, aircraft, delivery.hops, goes_on, forced=True)
    route = (*history.flown[aircraft], *situation.settled[aircraft])
    handovers = [
        handover(day, request.id, aircraft, route[-1], "undeliverable") for request in left
    ]
    jobs = (
        job_of(history, onward(r, after), after) for r, after in zip(left, handovers, strict=True)
    )
    return replace(
        situation,
        work=replace(situation.work, jobs=(*situation.work.jobs, *jobs)),
        handovers=(*situation.handovers, *handovers),
    )


def _locked(situation: Situation, aircraft: str) -> Situation:
    """Hold the aircraft to its locked legs. If they cannot be flown, the lock alone gives way."""
    history, work = situation.history, situation.work
    flown = {leg.id for leg in history.flown[aircraft]}
    locked = [Sector.of(leg).hop for leg in history.state.locks[aircraft] if leg.id not in flown]
    settled = situation.settled.get(aircraft, ())
    start = next((start for start in work.starts if start.aircraft.id == aircraft), None)
    begins_alike = [hop.shape for hop in locked[: len(settled)]] == [leg.shape for leg in settled]
    if begins_alike and not _gave_way(history, aircraft):
        rest = locked[len(settled) :]
        if not (start or rest):
            return situation
        if start and (hops := _followed(work, start, rest)) is not None:
            return _settled(situation, aircraft, hops, None)
    return replace(situation, broken_locks=(*situation.broken_locks, aircraft))


def _gave_way(history: History, aircraft: str) -> bool:
    """A broken lock stays broken, or it would later throw off the work that was added meanwhile."""
    news = (logged.event for logged in history.state.news(history.standing.seq))
    return aircraft in history.standing.broken_locks and not any(
        isinstance(event, EventRetracted)
        or (isinstance(event, AircraftLocked) and event.aircraft == aircraft)
        for event in news
    )


def _followed(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    # The solver takes seconds to import, and `import engine` must not pay for that.
    from engine.solver import follow

    riders = [rider.request for rider in start.riders]
    if any(load_faults(start.aircraft, riders, work.apart)):
        return None
    return follow(work, start, hops)


def _settled(
    situation: Situation,
    aircraft: str,
    hops: Iterable[Hop],
    then: Start | None,
    forced: bool = False,
) -> Situation:
    """Take these legs and their patients out of the work. `then` is the aircraft's new start."""
    work, before = situation.work, situation.settled.get(aircraft, ())
    legs = tuple(
        replace(leg, forced=forced) for leg in named(situation.history, aircraft, before, hops)
    )
    carried = {patient for leg in legs for patient in leg.patients}
    starts = (then if start.aircraft.id == aircraft else start for start in work.starts)
    return replace(
        situation,
        work=replace(
            work,
            jobs=tuple(job for job in work.jobs if job.request.id not in carried),
            starts=tuple(start for start in starts if start),
        ),
        settled={**situation.settled, aircraft: (*before, *legs)},
    )
