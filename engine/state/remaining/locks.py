"""Routes that a planner has locked."""

from dataclasses import replace
from itertools import chain

from engine.model.events import AircraftLocked, EventRetracted
from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import available_from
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


def locks_that_leave_too_soon(situation: Situation, solution: Solution) -> set[str]:
    """The locked aircraft that would not wait for an outbound trip, or for an earlier shift."""
    history, state = situation.history, situation.history.state
    locks = [
        name for name in state.locks.keys() - situation.broken_locks if situation.settled.get(name)
    ]
    routes = situation.routes_with(solution) if locks else {}

    def leaves_too_soon(aircraft: str, leg: Sector) -> bool:
        outbounds = (state.requests[p].return_of for p in leg.patients if p not in history.rides)
        for outbound in filter(None, outbounds):
            landing = situation.landing_of(outbound, chain.from_iterable(routes.values()))
            if landing is None or landing > leg.takeoff:
                return True
        taken_off = history.has_taken_off(aircraft)
        return not taken_off and leg.takeoff < available_from(state, state.fleet[aircraft], routes)

    return {
        aircraft
        for aircraft in locks
        if any(leaves_too_soon(aircraft, leg) for leg in situation.settled[aircraft])
    }


def _gave_way(history: History, aircraft: str) -> bool:
    """A broken lock stays broken, or it would later throw off the work that was added meanwhile."""
    news = (logged.event for logged in history.state.news(history.standing.seq))
    return aircraft in history.standing.broken_locks and not any(
        isinstance(event, EventRetracted)
        or (isinstance(event, AircraftLocked) and event.aircraft == aircraft)
        for event in news
    )
