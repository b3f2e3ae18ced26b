"""Everything that the rules need to know about one plan."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise
from math import floor

from engine.checker.network import Network
from engine.checker.rosters import Takeover, takeovers
from engine.checker.tour import Ride, Sector, Tour
from engine.model.calendar import minute
from engine.model.day import Aircraft, Request
from engine.model.plan import Handover, Hedge, Plan
from engine.model.weather import Closure
from engine.state.facts import DayState


class Case:
    def __init__(self, state: DayState, plan: Plan, standing: Plan | None) -> None:
        self.state, self.plan, self.standing = state, plan, standing
        self.rules = state.day.rules
        self.network = Network(state.day)
        self.as_of = minute(plan.as_of)
        self.clock_time = state.day.calendar.clock_time
        self.midnight = state.day.calendar.midnight
        self.out_of_context = standing is None and plan.version > 1 and plan.seq > 0
        """A repair seen without its standing plan, on which its times and objective depend."""
        self.handovers = {(h.request, h.leg): h for h in plan.handovers}
        self.journeys: dict[str, list[Ride]] = defaultdict(list)
        """Each patient's rides, in order."""

        planned, before = _sectors(plan), _sectors(standing)
        self.tours = [
            self._tour(aircraft, planned.get(id, []), before.get(id, []))
            for id, aircraft in state.fleet.items()
            if id in planned or id in before
        ]
        for rides in self.journeys.values():
            rides.sort(key=lambda ride: (not ride.boarded, ride.pickup))
            for earlier, later in pairwise(rides):
                later.after = earlier.handover or earlier.after
        self._by_aircraft = {tour.aircraft.id: tour for tour in self.tours}

    @cached_property
    def takeovers(self) -> dict[str, Takeover]:
        return takeovers(self.state, self.network, self._by_aircraft)

    @cached_property
    def hedged_network(self) -> Network:
        """With the windows that the plan avoids as closures, since it may wait for them."""
        day = self.state.day
        windows = tuple(
            Closure(airport=hedge.airport, from_=hedge.from_, until=hedge.until, aircraft=(id,))
            for id in self.state.fleet
            for hedge in self.hedges_kept_by(id, "avoid_window")
            if hedge.airport and hedge.from_ and hedge.until
        )
        if not windows:
            return self.network
        return Network(day.model_copy(update={"closures": day.closures + windows}))

    def hedges_kept_by(self, aircraft: str, kind: str) -> list[Hedge]:
        hedges = (h for h in self.plan.hedges if h.kind == kind and aircraft not in h.given_up_for)
        return [hedge for hedge in hedges if aircraft in (hedge.aircraft or [aircraft])]

    def alerted(self, kind: str, **subject: str | float | None) -> bool:
        return any(
            alert.kind == kind and all(getattr(alert, key) == subject[key] for key in subject)
            for alert in self.plan.alerts
        )

    def ready(self, request: Request, after: Handover | None) -> int:
        """When the patient can first be picked up, at the origin or after this handover."""
        since = after.ready if after else request.pickup_after
        return minute(since) if since else self.midnight

    def promise(self, request: Request, after: Handover | None) -> int | None:
        """The pickup that a routine patient's hospital was told, while that flight would do."""
        told = self.state.last_told("request", request.id)
        if told is None or after or not request.routine or request.id in told.unserved:
            return None
        legs = [leg for route in told.routes for leg in route.legs if request.id in leg.patients]
        legs.sort(key=lambda leg: leg.takeoff)
        if not legs or legs[0].from_ != request.origin:
            return None
        if request.pickup_before and legs[0].takeoff > request.pickup_before:
            return None
        due = request.dropoff_before
        late = due and any(minute(leg.landing) > minute(due) + self.rules.grace_min for leg in legs)
        return None if late else minute(legs[0].takeoff)

    def is_held(self, aircraft: Aircraft) -> bool:
        """A fallback plan may leave an aircraft on an old route, or away from base."""
        return self.plan.fallback and self.alerted("fallback", aircraft=aircraft.id)

    def delivery_time(self, request: str) -> int | None:
        rides = self.journeys.get(request)
        return rides[-1].dropoff if rides and rides[-1].delivered else None

    def leg_limit(self, ride: Ride) -> int:
        if ride.request.priority == "emergent":
            return 1
        return ride.request.max_legs or self.rules.max_patient_legs

    def stated_ride_min(self, aircraft: Aircraft, ride: Ride) -> int:
        direct, most = self._direct_min(aircraft, ride), ride.request.max_time_min
        limit = floor(self.rules.max_ride_factor * direct) + self.rules.ride_allowance_min
        return limit if most is None else min(limit, most)

    def binding_ride_min(self, aircraft: Aircraft, ride: Ride) -> int:
        """An urgent patient may always have the quickest way, whatever limit was stated."""
        stated, trip = self.stated_ride_min(aircraft, ride), (ride.origin, ride.request.destination)
        if ride.routine:
            return stated
        beyond_range = self.network.beyond_range_nm(aircraft, *trip)
        by_fuel = self.network.quickest_by_fuel_min(aircraft, *trip) if beyond_range else None
        return max(stated, self._direct_min(aircraft, ride), by_fuel or 0)

    def _direct_min(self, aircraft: Aircraft, ride: Ride) -> int:
        if ride.origin == ride.request.destination:
            return 0
        return self.network.flight_min(aircraft, ride.origin, ride.request.destination)

    def _tour(self, aircraft: Aircraft, legs: list[Sector], standing: list[Sector]) -> Tour:
        tour = Tour(aircraft, legs, self._count_facts(legs, standing), standing)
        on_board: dict[str, Ride] = {}
        for place, leg in enumerate(legs):
            staying, on_board = on_board, {}
            for patient in sorted(leg.patients & self.state.requests.keys()):
                ride = staying.get(patient)
                if ride is None:
                    ride = Ride(self.state.requests[patient], [], place, place < tour.facts)
                    tour.rides.append(ride)
                    self.journeys[patient].append(ride)
                ride.legs.append(leg)
                ride.over = place < tour.facts
                ride.handover = self.handovers.get((patient, leg.id))
                if ride.handover is None:
                    on_board[patient] = ride
        return tour

    def _count_facts(self, legs: list[Sector], standing: list[Sector]) -> int:
        """The `frozen` flag counts only where a report, a diversion or the clock bears it out."""
        state = self.state
        reported = [place for place, leg in enumerate(legs) if leg.id in state.reports]
        published = {leg.id for leg in standing}
        # A retraction can bring back legs from a plan older than the standing one.
        untraceable = bool(state.retractions) or (self.out_of_context and state.seq > 0)
        for place, leg in enumerate(legs):
            borne_out = (
                place <= max(reported, default=-1)
                or leg.id in state.diversions
                or (leg.takeoff < self.as_of and (leg.id in published or untraceable))
            )
            if not (leg.frozen and borne_out):
                return place
        return len(legs)


def _sectors(plan: Plan | None) -> dict[str, list[Sector]]:
    sectors: dict[str, list[Sector]] = {}
    for route in plan.routes if plan else ():
        legs = (Sector.of(route.aircraft, leg) for leg in route.legs)
        sectors.setdefault(route.aircraft, []).extend(legs)
    return sectors
