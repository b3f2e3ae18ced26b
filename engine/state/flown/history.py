"""The day so far: the standing plan, reconciled with the facts and the clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from engine.model.calendar import minute
from engine.model.day import Request
from engine.model.plan import Handover, Plan
from engine.state.facts import DayState
from engine.state.flown.freezing import flown_legs
from engine.state.flown.handovers import Ride, SetDowns, onward, rides_of
from engine.state.flown.legs import Routes
from engine.state.flown.manifests import settled_manifests
from engine.state.flown.shifts import parked_for
from engine.state.flown.standing import StandingPlan


@dataclass(frozen=True)
class History:
    """Worked out on demand, since most events can be admitted without it."""

    state: DayState
    plan: Plan | None
    as_of: int

    @cached_property
    def standing(self) -> StandingPlan:
        return StandingPlan.of(self.plan)

    @cached_property
    def flown(self) -> Routes:
        """The frozen legs of every aircraft."""
        routes = flown_legs(self.state, self.standing, self.as_of)
        return settled_manifests(self.state, self._set_downs, routes)

    @cached_property
    def handovers(self) -> tuple[Handover, ...]:
        return tuple(self._set_downs.handovers(self.flown))

    @cached_property
    def rides(self) -> Mapping[str, Sequence[Ride]]:
        """For each patient who has flown."""
        return rides_of(self.state, self.flown, self.handovers)

    @property
    def _set_downs(self) -> SetDowns:
        return SetDowns(self.state, self.standing, self.as_of)

    def position(self, aircraft: str) -> str:
        """Where the aircraft is, or next lands."""
        legs = self.flown[aircraft]
        if legs:
            return legs[-1].destination
        return parked_for(self.state, self.state.fleet[aircraft], self.flown).airport

    def expected_position(self, aircraft: str) -> str:
        """`position`, or for a shift that has not flown, where the plan has it start."""
        if self.flown[aircraft]:
            return self.position(aircraft)
        return parked_for(self.state, self.state.fleet[aircraft], self.standing.routes).airport

    def has_taken_off(self, aircraft: str) -> bool:
        return any(leg.kind == "flight" for leg in self.flown[aircraft])

    def delivered(self, request: str) -> bool:
        """True from the takeoff of the leg that delivers the patient."""
        return request in self.rides and self.rides[request][-1].delivers

    def set_down(self, request: str) -> Handover | None:
        """The handover at which the patient now waits."""
        if request not in self.rides:
            return None
        key = request, self.rides[request][-1].legs[-1].id
        return next((h for h in self.handovers if (h.request, h.leg) == key), None)

    def riding(self, aircraft: str) -> list[Ride]:
        """The rides that go on after the aircraft's last frozen leg."""
        patients = sorted(p for leg in self.flown[aircraft][-1:] for p in leg.patients)
        rides = (
            self.rides[p][-1] for p in patients if not self.delivered(p) and not self.set_down(p)
        )
        return [ride for ride in rides if ride.aircraft == aircraft]

    def waiting(self) -> list[tuple[Request, Handover | None]]:
        """Everyone who needs an aircraft, with the request as it now stands."""
        pairs = ((request, self.set_down(request.id)) for request in self.state.day.requests)
        return [(onward(r, after), after) for r, after in pairs if after or r.id not in self.rides]


def clock_reading(state: DayState, standing: Plan | None, now: datetime | None) -> int:
    """The minute at which a repair runs. `now` is `None` when events drive the clock."""
    # A seeded plan has frozen nothing, so the first event may be from the evening before.
    settled = standing.as_of if standing and (now or standing.seq) else None
    readings = [minute(moment) for moment in (now, state.latest_at, settled) if moment]
    return max(readings) if readings else _eve_of_the_day(state)


def _eve_of_the_day(state: DayState) -> int:
    """Midnight, or earlier if that leaves some crew too little warning."""
    warnings = (
        minute(aircraft.start) - max(state.notice_min, aircraft.callout_min)
        for aircraft in state.day.aircraft
    )
    return min([state.day.calendar.midnight, *warnings])
