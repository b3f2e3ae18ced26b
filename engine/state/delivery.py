"""What an aircraft can do with the patients it has on board, if it takes on nobody else."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from engine.model.calendar import minute
from engine.model.day import CARE_LEVELS, Aircraft, Request
from engine.state.legs import ground_min, shape
from engine.work import Hop, Rider, Start, Work

# The search keeps this many partial orders, divided by the cube of the number of destinations.
# That covers every order of up to eight, and holds the time level for more.
_SEARCH_EFFORT = 150_000


@dataclass(frozen=True)
class Run:
    """Some legs, and the aircraft as they leave it."""

    start: Start
    hops: tuple[Hop, ...] = ()
    overrun_min: int = 0
    """The sum of the minutes by which patients landed after their limits."""
    lawful: bool = True

    @property
    def landing(self) -> int:
        return self.hops[-1].landing if self.hops else 0

    def fly(self, work: Work, destination: str) -> "Run | None":
        """One more leg, at its earliest. None if it is barred, or would land after duty ends."""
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
        ground = ground_min(work.day.rules, (rider.request for rider in off))
        staying = (rider for rider in start.riders if rider.request.destination != destination)
        on_plan = bool(start.standing) and shape(start.standing[0]) == shape(hop)
        landed = replace(
            start,
            airport=destination,
            ready=max(hop.landing + ground, start.notice_until),
            landed=hop.landing,
            duty_end=min(start.duty_end, hop.takeoff + (start.duty_min or start.duty_end)),
            duty_min=None,
            riders=tuple(replace(rider, legs_left=rider.legs_left - 1) for rider in staying),
            standing=start.standing[1:] if on_plan else start.standing,
        )
        return Run(
            landed, (*self.hops, hop), self.overrun_min + overrun_min, self.lawful and lawful
        )

    def reaches_base(self, work: Work) -> bool:
        base = self.start.aircraft.base
        return self.start.airport == base or _next_hop(work, self.start, base) is not None


def can_finish(work: Work, start: Start) -> bool:
    """Whether the aircraft can deliver everyone and reach base, within every rule."""
    runs = _runs(work, start, lawful_only=True)
    return any(not run.start.riders and run.reaches_base(work) for run in runs)


def forced_run(work: Work, start: Start) -> Run:
    """The deliveries of an aircraft that has no lawful route. Riders left over are set down."""
    runs = [run for run in _runs(work, start, lawful_only=True) if not run.start.riders]
    costs = work.day.rules.unserved_cost

    def rank(run: Run) -> tuple[float, ...]:
        left = run.start.riders
        harm = sum(costs[rider.request.priority] for rider in left)
        ties = run.overrun_min, not run.reaches_base(work), len(run.start.standing)
        return harm, len(left), run.landing, *ties

    return min(runs or _runs(work, start, lawful_only=False), key=rank)


def carrying(start: Start, request: Request) -> Start:
    """The start with this patient alone on board, under no limit but the aircraft's own."""
    ready = max(start.ready, minute(request.pickup_after) if request.pickup_after else 0)
    return replace(start, ready=ready, riders=(Rider(request, start.duty_end, legs_left=1),))


def load_faults(
    aircraft: Aircraft, load: Sequence[Request], apart: Collection[frozenset[str]]
) -> Iterator[str]:
    """A clause for each way in which the aircraft may not carry these patients together."""
    stretchers = sum(request.stretchers for request in load)
    escorts = sum(request.escorts for request in load)
    if stretchers > aircraft.stretchers:
        yield f"{stretchers} stretchers are needed and it has {aircraft.stretchers}"
    elif load and escorts > (seats := aircraft.escort_capacity[stretchers - 1]):
        yield f"{escorts} escort seats are needed and it has {seats}"
    for request in load:
        if CARE_LEVELS.index(request.level_of_care) > CARE_LEVELS.index(aircraft.level_of_care):
            yield f"{request.id} needs {request.level_of_care} care"
        if request.flies_alone and len(load) > 1:
            yield f"{request.id} should fly alone"
    for one, other in combinations(load, 2) if apart else ():
        if frozenset((one.id, other.id)) in apart:
            yield f"{one.id} and {other.id} should be kept apart"


def _runs(work: Work, start: Start, *, lawful_only: bool) -> Iterator[Run]:
    """The soonest way to make each set of deliveries, for each choice of the last among them.

    An aircraft may always wait, so an earlier landing is never worse.
    """
    destinations = {rider.request.destination for rider in start.riders}
    width = 1 + _SEARCH_EFFORT // max(1, len(destinations)) ** 3
    layer = [Run(start)]
    while layer:
        yield from layer
        longer = (
            run.fly(work, destination)
            for run in layer
            for destination in sorted({rider.request.destination for rider in run.start.riders})
        )
        allowed = (run for run in longer if run and (run.lawful or not lawful_only))
        soonest: dict[tuple[str, ...], Run] = {}
        for run in sorted(allowed, key=lambda r: (r.landing, r.overrun_min, len(r.start.standing))):
            left = (rider.request.id for rider in run.start.riders)
            soonest.setdefault((run.start.airport, *left), run)
        layer = list(soonest.values())[:width]


def _next_hop(work: Work, start: Start, destination: str) -> Hop | None:
    aircraft, origin = start.aircraft, start.airport
    if not work.chart.can_fly(aircraft, origin, destination):
        return None
    patients = frozenset(rider.request.id for rider in start.riders)
    length = work.chart.flight_min(aircraft, origin, destination)
    warned = start.notice_until
    if start.standing and shape(start.standing[0]) == (origin, destination, patients):
        warned = min(warned, start.standing[0].takeoff)
    held = (
        minute(rider.request.dropoff_after) - length
        for rider in start.riders
        if rider.request.dropoff_after and rider.request.destination == destination
    )
    takeoff = max(start.ready, warned, *held)
    blocked = sorted(
        (minute(closure.from_) - lead, minute(closure.until) - lead)
        for airport, lead in ((origin, 0), (destination, length))
        for closure in work.day.closures
        if closure.airport == airport
    )
    for closes, opens in blocked:
        if closes <= takeoff < opens:
            takeoff = opens
    landing = takeoff + length
    return (
        Hop(origin, destination, takeoff, landing, patients) if landing <= start.duty_end else None
    )
