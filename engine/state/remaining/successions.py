"""Shifts that follow others: each starts where and when the last one leaves it."""

from collections.abc import Iterator
from dataclasses import replace

from engine.legs.limits import rest_after
from engine.model.day import Aircraft
from engine.state.flown.legs import Routes
from engine.state.flown.shifts import available_from, parked_for
from engine.state.remaining.situation import Situation
from engine.work import Succession


def after_earlier_shifts(situation: Situation, aircraft: Aircraft) -> Situation:
    """Move the shift's start by what is certain so far. The optimiser sees to the rest."""
    history, state = situation.history, situation.history.state
    follows = state.earlier_shifts[aircraft.id] or state.inherited or state.rested
    start = situation.start_of(aircraft.id) if follows else None
    if start is None or history.has_taken_off(aircraft.id):
        return situation
    routes = _certain_routes(situation, aircraft)
    available = available_from(state, aircraft, routes)
    start = replace(
        start,
        ready=max(start.ready, available),
        on_ground_since=max(start.on_ground_since, available),
    )
    if not history.flown[aircraft.id]:
        airport, crew, _ = parked_for(state, aircraft, routes)
        for shift in state.earlier_shifts[aircraft.id]:
            flying = situation.start_of(shift.id)
            if flying and shift.airframe_id == aircraft.airframe_id:
                airport, crew = flying.last_airport, shift.crew_id
        crewed = crew == aircraft.crew_id or state.crewed_at.get(aircraft.id) == airport
        if airport != aircraft.base and not crewed:
            uncrewed = {**situation.uncrewed, aircraft.id: airport}
            return replace(situation, uncrewed=uncrewed).with_start(aircraft.id, None)
        start = replace(start, airport=airport)
    return situation.with_start(aircraft.id, start)


def successions(situation: Situation) -> Iterator[Succession]:
    """Between the shifts that are both left to the optimiser."""
    state = situation.history.state
    starts = {start.aircraft.id: start for start in situation.work.starts}
    for later in (start.aircraft for start in starts.values()):
        for earlier in state.earlier_shifts[later.id]:
            if earlier.id in starts and not situation.history.has_taken_off(later.id):
                rest = rest_after(state.day, earlier, starts[earlier.id].last_airport)
                same_crew = earlier.crew_id == later.crew_id
                if same_crew:
                    yield Succession(earlier.id, later.id, rest)
                # A short rest can be over before the airframe has been turned round.
                if earlier.airframe_id == later.airframe_id and (not same_crew or rest.minutes < 0):
                    yield Succession(earlier.id, later.id, None)


def _certain_routes(situation: Situation, aircraft: Aircraft) -> Routes:
    """The frozen and settled legs of the shifts before this one."""
    history = situation.history
    return {
        shift.id: (*history.flown[shift.id], *situation.settled.get(shift.id, ()))
        for shift in history.state.earlier_shifts[aircraft.id]
    }
