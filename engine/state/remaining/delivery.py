"""What an aircraft can do with the patients it has on board, if it takes on nobody else."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine.legs.limits import load_faults
from engine.legs.timing import boarded_by, stay_min
from engine.model.day import Day, Request
from engine.work import Hop, Rider, Start, Work

# The search keeps this many partial orders, divided by the cube of the number of destinations.
# That covers every order of up to eight destinations, and keeps the time bounded for more.
_SEARCH_EFFORT = 150_000


@dataclass(frozen=True)
class Delivery:
    """Some legs, and the aircraft as they leave it."""

    start: Start
    hops: tuple[Hop, ...] = ()
    overrun_min: int = 0
    """The sum of the minutes by which patients landed after their limits."""
    lawful: bool = True

    @property
    def landing(self) -> int:
        return self.hops[-1].landing if self.hops else 0

    def fly(self, work: Work, destination: str) -> "Delivery | None":
        """One more leg, at its earliest. None if it is barred, or beyond the crew's limits."""
        start = self.start
        hop = _next_hop(work, start, destination)
        if hop is None:
            return None
        off = [rider for rider in start.riders if rider.request.destination == destination]
        overrun_min = sum(max(0, hop.landing - rider.land_by) for rider in off)
        load = [rider.request for rider in start.riders]
        lawful = (
            not overrun_min
            and all(rider.legs_left > 0 for rider in start.riders)
            and not any(load_faults(start.aircraft, load, work.apart))
        )
        ground = stay_min(work.day, destination, (rider.request for rider in off))
        staying = (rider for rider in start.riders if rider.request.destination != destination)
        on_plan = bool(start.standing) and start.standing[0].shape == hop.shape
        landed = replace(
            start,
            airport=destination,
            ready=max(hop.landing + ground, start.notice_until),
            landed=hop.landing,
            on_ground_since=hop.landing,
            flight_min_left=_flight_min_left(start, hop),
            duty_end=_duty_end(start, hop),
            duty_min=None,
            riders=tuple(replace(rider, legs_left=rider.legs_left - 1) for rider in staying),
            standing=start.standing[1:] if on_plan else start.standing,
        )
        return Delivery(
            landed, (*self.hops, hop), self.overrun_min + overrun_min, self.lawful and lawful
        )

    def trips_to(self, work: Work, destination: str) -> Iterator["Delivery"]:
        """Each way of getting there: one leg, or beyond its range several, by fuel stops."""
        start = self.start
        if start.airport == destination:
            yield self
            return
        delivered_at = {rider.request.destination for rider in start.riders}
        fuel = work.fuel_stops(replace(start, standing=()) if self.hops else start)
        for way in fuel.ways(start.airport, destination):
            trip = self if delivered_at.isdisjoint(way.stops) else None
            for stop in (*way.stops, destination):
                trip = trip and trip.fly(work, stop)
            if trip:
                yield trip

    def soonest_to(self, work: Work, destination: str) -> "Delivery | None":
        trips = self.trips_to(work, destination)
        return min(trips, key=lambda trip: (not trip.lawful, trip.landing), default=None)

    def reaches_base(self, work: Work) -> bool:
        return any(self.trips_to(work, self.start.last_airport))


def can_finish(work: Work, start: Start) -> bool:
    """Whether the aircraft can deliver everyone and reach base, within every rule."""
    deliveries = _deliveries(work, start, lawful_only=True)
    return any(not delivery.start.riders and delivery.reaches_base(work) for delivery in deliveries)


def soonest_home(work: Work, start: Start) -> int | None:
    """The first landing at base with everyone delivered lawfully, or 0 if it is there already."""
    base = start.aircraft.base
    done = (each for each in _deliveries(work, start, lawful_only=True) if not each.start.riders)
    return min((home.landing for each in done for home in each.trips_to(work, base)), default=None)


def forced_delivery(work: Work, start: Start) -> Delivery:
    """The deliveries of an aircraft that has no lawful route. Riders left over are set down."""
    deliveries = [
        delivery
        for delivery in _deliveries(work, start, lawful_only=True)
        if not delivery.start.riders
    ]
    costs = work.day.rules.unserved_cost

    def rank(delivery: Delivery) -> tuple[float, ...]:
        left = delivery.start.riders
        harm = sum(costs[rider.request.priority] for rider in left)
        ties = delivery.overrun_min, not delivery.reaches_base(work), len(delivery.start.standing)
        return harm, len(left), delivery.landing, *ties

    return min(deliveries or _deliveries(work, start, lawful_only=False), key=rank)


def carrying(day: Day, start: Start, request: Request) -> Start:
    """The start with this patient alone on board, under no limit but the aircraft's own."""
    ready = max(start.ready, boarded_by(day, request, start.on_ground_since))
    return replace(start, ready=ready, riders=(Rider(request, start.duty_end, legs_left=1),))


def _deliveries(work: Work, start: Start, *, lawful_only: bool) -> Iterator[Delivery]:
    """The soonest way to make each set of deliveries, for each choice of the last among them.

    An aircraft may always wait, so an earlier landing is never worse, unless it used more of a cap
    on flying or on legs.
    """
    destinations = {rider.request.destination for rider in start.riders}
    width = 1 + _SEARCH_EFFORT // max(1, len(destinations)) ** 3
    layer = [Delivery(start)]
    while layer:
        yield from layer
        longer = (
            trip
            for delivery in layer
            for destination in sorted({r.request.destination for r in delivery.start.riders})
            for trip in delivery.trips_to(work, destination)
        )
        allowed = (delivery for delivery in longer if delivery.lawful or not lawful_only)
        soonest: dict[tuple[object, ...], Delivery] = {}
        for delivery in sorted(
            allowed, key=lambda r: (r.landing, r.overrun_min, len(r.start.standing))
        ):
            left = ((rider.request.id, rider.legs_left) for rider in delivery.start.riders)
            soonest.setdefault(
                (delivery.start.airport, delivery.start.flight_min_left, *left), delivery
            )
        layer = list(soonest.values())[:width]


def _next_hop(work: Work, start: Start, destination: str) -> Hop | None:
    aircraft, origin = start.aircraft, start.airport
    if not work.travel.can_fly(aircraft, origin, destination):
        return None
    load = [rider.request for rider in start.riders]
    patients = frozenset(request.id for request in load)
    ready = start.earliest_takeoff((origin, destination, patients))
    takeoff, landing, _ = work.timing.earliest_flight(aircraft, origin, destination, ready, load)
    hop = Hop(origin, destination, takeoff, landing, patients)
    on_duty = landing <= _duty_end(start, hop)
    return hop if on_duty and (_flight_min_left(start, hop) or 0) >= 0 else None


def _duty_end(start: Start, first: Hop) -> int:
    return min(start.duty_end, first.takeoff + (start.duty_min or start.duty_end))


def _flight_min_left(start: Start, after: Hop) -> int | None:
    left = start.flight_min_left
    return None if left is None else left - (after.landing - after.takeoff)
