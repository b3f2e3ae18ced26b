"""Who was on board each frozen leg, settled so that no patient is in two places."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.model.day import Request
from engine.state.facts import DayState
from engine.state.flown.handovers import SetDowns
from engine.state.flown.legs import Routes, Sector


class _Sighting(NamedTuple):
    """A frozen leg that lists the patient."""

    aircraft: str
    place: int
    leg: Sector


class _Credit(NamedTuple):
    """How well the evidence supports a journey. Each field outweighs those after it."""

    stated: int = 0
    """A bit for each leg whose report named the patient. Newer reports have higher bits."""
    continuity: int = 0
    """Minus the number of legs that leave from where the patient was not."""
    reported: int = 0
    assumed: int = 0


def settled_manifests(state: DayState, set_downs: SetDowns, flown: Routes) -> Routes:
    """The flown legs, with each patient on one possible journey.

    A leg that nobody reported is only assumed to have flown. If its patients cannot be right, it is
    planned again, unless a later report shows that it flew: then its list is corrected.
    """
    routes = {name: _carried_on(state, set_downs, name, legs) for name, legs in flown.items()}
    while fault := next(_misplaced(state, routes), None) or next(
        _forgotten(set_downs, routes), None
    ):
        patient, (aircraft, place, leg) = fault
        if place >= _firm(routes[aircraft]):
            del routes[aircraft][place:]
        else:
            routes[aircraft][place] = replace(leg, patients=leg.patients - {patient})
    return routes


def _firm(legs: Sequence[Sector]) -> int:
    """How many of the legs cannot open again."""
    fixed = (place + 1 for place, leg in enumerate(legs) if leg.reported or leg.kind != "flight")
    return max(fixed, default=0)


def _stated(state: DayState, leg: Sector) -> bool:
    return leg.id in state.reports and state.reports[leg.id].patients is not None


def _carried_on(
    state: DayState, set_downs: SetDowns, aircraft: str, flown: Sequence[Sector]
) -> list[Sector]:
    """Without cancelled patients, and with any who boarded unplanned and had no cause to leave."""
    legs = [replace(leg, patients=frozenset(leg.patients & state.requests.keys())) for leg in flown]
    for place in range(1, _firm(legs)):
        leg = legs[place]
        if leg.kind == "flight" and not _stated(state, leg):
            staying = set_downs.staying(aircraft, legs[place - 1], leg)
            legs[place] = replace(leg, patients=leg.patients | staying)
    return legs


def _forgotten(set_downs: SetDowns, routes: Routes) -> Iterator[tuple[str, _Sighting]]:
    """Assumed legs that fly on without someone who is on board."""
    for aircraft, legs in routes.items():
        for place in range(max(1, _firm(legs)), len(legs)):
            staying = set_downs.staying(aircraft, legs[place - 1], legs[place])
            for patient in staying - legs[place].patients:
                yield patient, _Sighting(aircraft, place, legs[place])


def _misplaced(state: DayState, routes: Routes) -> Iterator[tuple[str, _Sighting]]:
    """Legs that list a patient who was somewhere else."""
    sightings = defaultdict(list)
    for aircraft, legs in routes.items():
        for place, leg in enumerate(legs):
            for patient in sorted(leg.patients):
                sightings[patient].append(_Sighting(aircraft, place, leg))
    for patient, seen in sightings.items():
        seen.sort(key=lambda sighting: sighting.leg.takeoff)
        journey = _likeliest_journey(state, state.requests[patient], seen)
        yield from ((patient, sighting) for sighting in seen if sighting not in journey)


def _likeliest_journey(
    state: DayState, request: Request, seen: Sequence[_Sighting]
) -> tuple[_Sighting, ...]:
    """The best supported sequence of these legs that one person could have flown."""
    journeys: list[tuple[_Credit, tuple[_Sighting, ...]]] = [(_Credit(), ())]
    for sighting in seen:
        leg = sighting.leg
        stated = _stated(state, leg) << state.reports[leg.id].seq if leg.reported else 0
        longer = []
        for credit, journey in journeys:
            if not journey or _may_follow(request, journey[-1], sighting):
                airport = journey[-1].leg.destination if journey else request.origin
                step = stated, -(leg.origin != airport), leg.reported, not leg.reported
                total = _Credit(*(a + b for a, b in zip(credit, step, strict=True)))
                longer.append((total, (*journey, sighting)))
        journeys.append(max(longer, key=lambda candidate: candidate[0]))
    return max(journeys, key=lambda candidate: candidate[0])[1]


def _may_follow(request: Request, earlier: _Sighting, later: _Sighting) -> bool:
    if earlier.leg.destination == request.destination != later.leg.origin:
        return False
    return earlier.aircraft == later.aircraft or earlier.leg.landing <= later.leg.takeoff
