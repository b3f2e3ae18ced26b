"""Fitting a route to the facts.

Reported flights and diversions are fixed points. The route's other legs are assumed to have flown
when their time has passed, so long as they fit between those points.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from engine.legs.timing import stay_min
from engine.state.facts import DayState, Diversion, Outage, Report, SetDownOrder
from engine.state.flown.estimates import fitted_times, likely_takeoff, reported_leg
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import Parked
from engine.state.flown.standing import StandingPlan
from engine.state.ids import leg_id


class Reconciler:
    """One pass along a route, from each fixed point to the next."""

    def __init__(
        self,
        state: DayState,
        standing: StandingPlan,
        aircraft: str,
        start: Parked,
        route: Sequence[Sector],
        as_of: int,
    ) -> None:
        self._state, self._standing, self._aircraft = state, standing, aircraft
        self._start, self._route, self._as_of = start, route, as_of
        self._place = {leg.id: place for place, leg in enumerate(route)}
        self._diversions = {id: d for id, d in state.diversions.items() if d.aircraft == aircraft}
        self._flown: list[Sector] = []

    def carried_on(self) -> list[Sector]:
        """With no news, the past stands as it was published and only the clock adds to it."""
        self._flown = [leg for leg in self._route if leg.frozen]
        self._follow_the_clock(self._route[len(self._flown) :])
        return [leg if leg.frozen else replace(leg, frozen=True) for leg in self._flown]

    def flown(self) -> list[Sector]:
        reports = self._state.reports
        assumed = [leg for leg in self._route if leg.kind == "flight" and leg.id not in reports]
        for point in self._fixed_points():
            ahead = list(takewhile(partial(self._precedes, point=point), assumed))
            assumed = assumed[len(ahead) :]
            if point.kind == "diversion":
                self._follow_the_clock(ahead)
                self._divert(point)
            else:
                self._flown += [*self._leading_to(point, ahead), point]
        self._flown = fitted_times(self._flown, self._state)
        self._follow_the_clock(assumed)
        return [replace(leg, frozen=True) for leg in self._bridged()]

    @property
    def _position(self) -> str:
        return self._flown[-1].destination if self._flown else self._start.airport

    def _fixed_points(self) -> list[Sector]:
        reports = [r for r in self._state.reports.values() if r.aircraft == self._aircraft]
        reports.sort(key=partial(self._flight_order, reports.copy()))
        points = [reported_leg(report) for report in reports]
        for id, diversion in self._diversions.items():
            earlier = (
                i + 1 for i, leg in enumerate(points) if self._flew_before(leg, id, diversion)
            )
            times = diversion.since, diversion.until
            leg = Sector("", diversion.airport, *times, frozenset(), id, "diversion")
            points.insert(max(earlier, default=0), leg)
        return points

    def _flight_order(self, reports: Sequence[Report], report: Report) -> tuple[int, int]:
        """Flights go by their reported times, but a late landing alone does not reorder a route."""
        place = self._place.get(report.planned.id, len(self._route))
        overtaking = (
            other.takeoff
            for other in reports
            if other.takeoff
            and other.takeoff > likely_takeoff(report)
            and self._place.get(other.planned.id, -1) > place
        )
        return report.takeoff or min([report.landing or likely_takeoff(report), *overtaking]), place

    def _flew_before(self, leg: Sector, id: str, diversion: Diversion) -> bool:
        if leg.kind == "diversion" or leg.takeoff < diversion.since:
            return True
        # A leg that was planned to follow the diversion and left early has cut it short.
        planned_after = self._place.get(leg.id, -1) > self._place.get(id, len(self._route))
        return leg.takeoff < diversion.until and not planned_after

    def _precedes(self, leg: Sector, point: Sector) -> bool:
        if point.id in self._place:
            return self._place[leg.id] < self._place[point.id]
        return point.kind == "diversion" or (leg.takeoff < point.takeoff and self._is_due(leg))

    def _is_due(self, leg: Sector) -> bool:
        """Whether the leg is assumed to have left: its time has passed, and nothing held it."""
        if leg.frozen or leg.takeoff >= self._as_of:
            return leg.frozen
        state, seen = self._state, self._standing.seq
        delay = state.delays.get(self._aircraft)
        if delay and delay.since <= leg.takeoff < delay.until:
            return False
        stops: list[Diversion | Outage | SetDownOrder] = [
            *self._diversions.values(),
            *(outage for outage in state.outages if outage.aircraft == self._aircraft),
            *(order for (_, id), order in state.set_downs.items() if id in self._place),
        ]
        return not any(stop.seq > seen and stop.since <= leg.takeoff for stop in stops)

    def _follow_the_clock(self, assumed: Sequence[Sector]) -> None:
        for leg in assumed:
            if not self._is_due(leg) or leg.origin != self._position or self._too_soon(leg):
                return
            self._flown.append(leg)

    def _too_soon(self, leg: Sector) -> bool:
        """Whether the leg before now lands too late for it. A change of rules reopens nothing."""
        if not self._flown:
            return leg.takeoff < self._start.free
        if leg.takeoff < self._flown[-1].landing:
            return True
        # A diversion in between excuses no turnaround or disinfection after the last flight.
        before = next((each for each in reversed(self._flown) if each.kind == "flight"), None)
        known = before and self._standing.legs.get(before.id)
        if before is None or (known and before.landing <= known.landing):
            return False
        day, requests = self._state.day, self._state.requests
        getting_off = (requests[p] for p in before.patients - leg.patients if p in requests)
        boarding = (requests[p] for p in leg.patients - before.patients if p in requests)
        stay = stay_min(day, before.destination, getting_off, boarding)
        return leg.takeoff < before.landing + stay

    def _divert(self, diversion: Sector) -> None:
        free = self._flown[-1].landing if self._flown else self._start.free
        takeoff = max(diversion.takeoff, free)
        landing = max(takeoff, diversion.landing)
        self._flown.append(
            replace(diversion, origin=self._position, takeoff=takeoff, landing=landing)
        )

    def _leading_to(self, point: Sector, ahead: Sequence[Sector]) -> Sequence[Sector]:
        """The assumed legs that must have flown, for a reported one to leave from where it did."""
        stops = [self._position]
        for leg in takewhile(lambda leg: leg.origin == stops[-1], ahead):
            stops.append(leg.destination)
        chain = ahead[: len(stops) - 1]
        left = takewhile(lambda leg: self._is_due(leg) and leg.takeoff <= point.takeoff, chain)
        due = len(list(left))
        # Of the lengths that end at the right airport, take the one nearest to what the clock says.
        counts = (count for count, stop in enumerate(stops) if stop == point.origin)
        return chain[: min(counts, key=lambda count: (count < due, abs(count - due)), default=due)]

    def _bridged(self) -> list[Sector]:
        """With a free leg across each gap that no report explains."""
        legs: list[Sector] = []
        position, date = self._start.airport, self._state.day.date
        for leg in self._flown:
            if leg.origin != position:
                id = leg_id(date, self._aircraft, "gap", position, leg.id)
                times = min(legs[-1].landing if legs else leg.takeoff, leg.takeoff), leg.takeoff
                legs.append(Sector(position, leg.origin, *times, frozenset(), id, "diversion"))
            legs.append(leg)
            position = leg.destination
        return legs
