"""Routes that a planner has locked."""

from dataclasses import replace
from itertools import chain

from engine.model.events import AircraftLocked, EventRetracted
from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.remaining.situation import Situation, followed
from engine.work import Solution


def locked(situation: Situation, aircraft: str, broken: bool) -> Situation:
    """Hold the aircraft to its locked legs. If they cannot be flown, the lock alone gives way."""
    history, start = situation.history, situation.start_of(aircraft)
    flown = {leg.id for leg in history.flown[aircraft]}
    hops = [Sector.of(leg).hop for leg in history.state.locks[aircraft] if leg.id not in flown]
    settled = situation.settled.get(aircraft, ())
    begins_alike = [hop.shape for hop in hops[: len(settled)]] == [leg.shape for leg in settled]
    if begins_alike and not broken and not _gave_way(history, aircraft):
        rest = hops[len(settled) :]
        if not (start or rest):
            return situation
        if start and (timed := followed(situation.work, start, rest)) is not None:
            return situation.settling(aircraft, timed, then=None)
    return replace(situation, broken_locks=(*situation.broken_locks, aircraft))


def locks_ahead_of_outbounds(situation: Situation, solution: Solution) -> set[str]:
    """The locked aircraft that would leave with a return before its outbound trip has landed."""
    history, state = situation.history, situation.history.state
    routes = *history.flown.values(), *situation.settled.values(), *solution.routes.values()

    def leaves_too_soon(patient: str, takeoff: int) -> bool:
        outbound = state.requests[patient].return_of
        if outbound is None or patient in history.rides:
            return False
        landing = situation.landing_of(outbound, chain.from_iterable(routes))
        return landing is None or landing > takeoff

    return {
        aircraft
        for aircraft in state.locks.keys() - situation.broken_locks
        for leg in situation.settled.get(aircraft, ())
        if any(leaves_too_soon(patient, leg.takeoff) for patient in leg.patients)
    }


def _gave_way(history: History, aircraft: str) -> bool:
    """A broken lock stays broken, or it would later throw off the work that was added meanwhile."""
    news = (logged.event for logged in history.state.news(history.standing.seq))
    return aircraft in history.standing.broken_locks and not any(
        isinstance(event, EventRetracted)
        or (isinstance(event, AircraftLocked) and event.aircraft == aircraft)
        for event in news
    )
