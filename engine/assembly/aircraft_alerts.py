"""The alerts that concern an aircraft and not one patient."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.assembly.hindrances import Onward, hindrances, in_words
from engine.legs.limits import load_faults
from engine.model.day import Aircraft
from engine.model.plan import Alert
from engine.state.facts import DayState
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import duty_end, flown_min
from engine.state.remaining.situation import Situation


def aircraft_alerts(
    situation: Situation, aircraft: Aircraft, legs: Sequence[Sector]
) -> Iterator[Alert]:
    state, as_of = situation.history.state, situation.history.as_of
    if aircraft.id in situation.broken_locks:
        yield Alert(
            kind="lock_broken",
            aircraft=aircraft.id,
            message=f"The locked route of {aircraft.id} can no longer be flown as it was, so the "
            "aircraft was planned freely. Lock it again, or unlock it.",
        )
    for leg in legs:
        if (leg.frozen or leg.forced) and leg.landing >= as_of and not leg.arrived:
            yield from _unlawful_load(state, aircraft, leg)
    if legs:
        yield from _duty_overrun(state, aircraft, legs)
        yield from _excess_flying(aircraft, legs)
        yield from _stranded(situation, aircraft, legs)
        yield from _unexplained_moves(state, aircraft, legs)
        yield from _conflicting_reports(state, aircraft, legs)


def _unlawful_load(state: DayState, aircraft: Aircraft, leg: Sector) -> Iterator[Alert]:
    load = [state.requests[patient] for patient in sorted(leg.patients)]
    if faults := "; ".join(load_faults(aircraft, load, state.apart)):
        message = f"On {aircraft.id} from {leg.origin} to {leg.destination}, {faults}."
        yield Alert(kind="load", aircraft=aircraft.id, leg=leg.id, message=message)


def _duty_overrun(state: DayState, aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[Alert]:
    """By the rules that were in force at the last landing."""
    landing = max((leg.landing for leg in legs if leg.kind == "flight"), default=0)
    end, clock = duty_end(state.day_at(landing), aircraft, legs), state.day.calendar.clock_time
    if landing > end:
        yield Alert(
            kind="duty",
            aircraft=aircraft.id,
            minutes=landing - end,
            message=f"{aircraft.id} lands at {clock(landing)}, {landing - end} min after its duty "
            f"ends at {clock(end)}.",
        )


def _excess_flying(aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[Alert]:
    cap, total = aircraft.max_flight_min, flown_min(legs)
    if cap is not None and total > cap:
        message = f"{aircraft.id} flies {total} min, {total - cap} min over its limit of {cap}."
        yield Alert(kind="flight_hours", aircraft=aircraft.id, minutes=total - cap, message=message)


def _stranded(situation: Situation, aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[Alert]:
    if legs[-1].destination != aircraft.base:
        causes = hindrances(Onward(situation, aircraft, legs, aircraft.base))
        why = f": it {in_words(causes)}" if causes else ""
        message = (
            f"{aircraft.id} stays at {legs[-1].destination}, away from its base, "
            f"{aircraft.base}{why}."
        )
        yield Alert(kind="stranded", aircraft=aircraft.id, message=message, causes=causes)


def _unexplained_moves(
    state: DayState, aircraft: Aircraft, legs: Sequence[Sector]
) -> Iterator[Alert]:
    for leg in legs:
        if leg.kind == "diversion" and leg.id not in state.diversions:
            yield Alert(
                kind="unexplained_move",
                aircraft=aircraft.id,
                leg=leg.id,
                message=f"{aircraft.id} is reported to have left {leg.destination}, but no flight "
                f"took it there from {leg.origin}. Record that flight, or correct the report.",
            )


def _conflicting_reports(
    state: DayState, aircraft: Aircraft, legs: Sequence[Sector]
) -> Iterator[Alert]:
    def alert(leg: Sector, conflict: str) -> Alert:
        message = f"The reports conflict: {conflict}. Correct the wrong one, or undo it."
        return Alert(kind="conflicting_reports", aircraft=aircraft.id, leg=leg.id, message=message)

    clock = state.day.calendar.clock_time
    for before, leg in pairwise(legs):
        if leg.takeoff < before.landing:
            takeoff, landing = clock(leg.takeoff), clock(before.landing)
            yield alert(leg, f"{aircraft.id} took off at {takeoff}, before it landed at {landing}")
    for leg in legs:
        stated = state.reports[leg.id].patients if leg.reported else None
        if elsewhere := ((stated or frozenset()) - leg.patients) & state.requests.keys():
            names = ", ".join(sorted(elsewhere))
            yield alert(leg, f"a newer one puts {names} elsewhere than on {aircraft.id}")
