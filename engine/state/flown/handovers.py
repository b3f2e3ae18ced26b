"""Patients who get off short of their destination, and the rides into which that splits a trip."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest

from engine.legs.timing import turnaround_min
from engine.model.day import Day, Request
from engine.model.plan import Handover, Plan, SetDownCause
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector
from engine.state.flown.standing import StandingPlan


@dataclass(frozen=True)
class Ride:
    """A patient's unbroken time on board one aircraft."""

    request: Request
    """As it stood for this ride."""
    aircraft: str
    legs: list[Sector]
    after: Handover | None
    """The last handover before it."""

    @property
    def delivers(self) -> bool:
        return self.legs[-1].destination == self.request.destination


def handover(day: Day, request: str, aircraft: str, leg: Sector, cause: SetDownCause) -> Handover:
    return Handover(
        request=request,
        aircraft=aircraft,
        leg=leg.id,
        airport=leg.destination,
        ready=day.calendar.moment(leg.landing + turnaround_min(day, leg.destination)),
        cause=cause,
    )


def onward(request: Request, after: Handover | None) -> Request:
    """The request as it stands after a handover: urgent work, with no deadline."""
    if after is None:
        return request
    changes = {
        "origin": after.airport,
        "pickup_after": after.ready,
        "pickup_before": None,
        "dropoff_before": None,
        "priority": "emergent" if request.priority == "emergent" else "urgent",
    }
    return request.model_copy(update=changes)


def pressing_patients(state: DayState, plan: Plan) -> set[str]:
    """Those who are urgent or emergent, as is everyone whom the plan sets down."""
    set_down = {handover.request for handover in plan.handovers}
    return set_down | {request.id for request in state.day.requests if not request.routine}


def rides_of(
    state: DayState, routes: Routes, handovers: Iterable[Handover]
) -> dict[str, list[Ride]]:
    """The rides of each patient who is on any leg, in order."""
    ending = {(handover.request, handover.leg): handover for handover in handovers}
    rides: dict[str, list[Ride]] = defaultdict(list)
    for aircraft, before, leg in _in_order(routes):
        for patient in sorted(leg.patients):
            last = rides[patient][-1] if rides[patient] else None
            ended = ending.get((patient, last.legs[-1].id)) if last else None
            if last and last.legs[-1] is before and not ended:
                last.legs.append(leg)
            else:
                after = ended or (last.after if last else None)
                request = onward(state.requests[patient], after)
                rides[patient].append(Ride(request, aircraft, [leg], after))
    return dict(rides)


def _in_order(routes: Routes) -> list[tuple[str, Sector | None, Sector]]:
    """Every leg by takeoff, with its aircraft and the leg before it."""
    legs = (
        (aircraft, before, leg)
        for aircraft, route in routes.items()
        for before, leg in zip((None, *route), route, strict=False)
    )
    return sorted(legs, key=lambda entry: entry[2].takeoff)


def _in_hindsight(known: Handover | None) -> SetDownCause:
    """The cause of a set-down that later flights have made a fact, and that no event explains."""
    return "undeliverable" if known and known.cause == "undeliverable" else "reported"


class SetDowns:
    """Decides who gets off at the end of a frozen leg."""

    def __init__(self, state: DayState, standing: StandingPlan, as_of: int) -> None:
        self._state, self._standing, self._as_of = state, standing, as_of

    def handovers(self, flown: Routes) -> Iterator[Handover]:
        last_leg = {p: leg for _, _, leg in _in_order(flown) for p in leg.patients}
        for aircraft, legs in flown.items():
            for leg, following in zip_longest(legs, legs[1:]):
                for patient in sorted(p for p in leg.patients if not self._arrives(p, leg)):
                    cause = self._cause(patient, aircraft, leg, following)
                    stays = patient in following.patients if following else last_leg[patient] is leg
                    if not (cause or stays):
                        cause = _in_hindsight(self._standing.handovers.get((patient, leg.id)))
                    if cause:
                        yield handover(self._state.day, patient, aircraft, leg, cause)

    def staying(self, aircraft: str, leg: Sector, following: Sector) -> frozenset[str]:
        """The patients who have no cause to get off between two legs."""
        return frozenset(
            patient
            for patient in leg.patients
            if not self._arrives(patient, leg)
            and not self._cause(patient, aircraft, leg, following)
        )

    def _arrives(self, patient: str, leg: Sector) -> bool:
        return self._state.requests[patient].destination == leg.destination

    def _cause(
        self, patient: str, aircraft: str, leg: Sector, following: Sector | None
    ) -> SetDownCause | None:
        state, standing = self._state, self._standing
        order = state.set_downs.get((patient, leg.id))
        known = standing.handovers.get((patient, leg.id))
        # An order lapses if its leg opens again and leaves later.
        obeyed = known and known.cause == "ordered"
        if order and (obeyed or order.seq > standing.seq or leg.takeoff <= order.since):
            return "ordered"
        if self._last_before_an_outage(aircraft, leg, following):
            return "unavailable"
        if following and following.id in state.diversions:
            return "diverted"
        if known and following:
            carried_on = patient in following.patients and following.id not in standing.legs
            return None if carried_on else _in_hindsight(known)
        return "undeliverable" if known and self._has_happened(known, leg) else None

    def _last_before_an_outage(self, aircraft: str, leg: Sector, following: Sector | None) -> bool:
        # Only flights count as flying again: a diversion may be the move that ended the outage.
        resumes = math.inf
        if following:
            resumes = following.takeoff if following.kind == "flight" else following.landing
        return any(
            leg.takeoff < (outage.until or math.inf) <= resumes
            for outage in self._state.outages
            if outage.aircraft == aircraft
        )

    def _has_happened(self, known: Handover, leg: Sector) -> bool:
        """A patient who could not be delivered stays off, unless the grounds were a mistake.

        Until the leg lands the question is open, except where this aircraft is to fly them on.
        """
        standing = self._standing
        flown_on_by, then = standing.aircraft_given(known.request, known), standing.legs[leg.id]
        return (
            (leg.landing <= self._as_of or flown_on_by == known.aircraft)
            and known.cause == "undeliverable"
            and (then.destination, then.landing) == (leg.destination, leg.landing)
            and all(r.seq <= standing.seq for r in self._state.retractions.values())
        )
