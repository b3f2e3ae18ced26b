"""The remaining work: what a repair hands to the optimiser, and what comes back.

Times are minutes since 1970. Nothing here knows of events or of flown legs.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from engine.legs.fuel import FuelStops
from engine.legs.limits import Rest
from engine.legs.timing import Timing
from engine.legs.travel import Travel
from engine.model.day import Aircraft, Day, Request

Shape = tuple[str, str, frozenset[str]]
"""What makes a leg the same leg, whenever it flies: its airports and its patients."""


@dataclass(frozen=True)
class Hop:
    """A leg that has no id yet."""

    origin: str
    destination: str
    takeoff: int
    landing: int
    patients: frozenset[str]

    @property
    def shape(self) -> Shape:
        return self.origin, self.destination, self.patients


@dataclass(frozen=True)
class Job:
    """A patient waiting for an aircraft."""

    request: Request
    """As it stands now: a patient who was set down has a new origin, time and priority."""
    unserved_cost: float
    """All that the objective charges for leaving it out."""
    standing_aircraft: str | None = None
    """`change_cost` is due on any other aircraft."""
    barred: frozenset[str] = frozenset()
    """The aircraft that may not serve it. A pin bars all but one."""
    outbound: str | None = None
    """For a return: the job or rider that must have landed before it leaves."""
    not_before: int = 0
    """For a return whose outbound trip is no longer open: when that lands."""
    may_end_away: bool = False
    """An aircraft that `may_end_away` may end its route with this dropoff, if it can't get home."""
    promised: int | None = None
    """The pickup that its hospital was told. It is never earlier, and pays for being later."""
    land_by: int | None = None
    """A deadline that a hedge sets, ahead of its own."""

    @property
    def held_until(self) -> int:
        return max(self.not_before, self.promised or 0)


@dataclass(frozen=True)
class Rider:
    """A patient already on board."""

    request: Request
    land_by: int
    """The earlier of the binding deadline and the end of the ride limit."""
    legs_left: int


@dataclass(frozen=True)
class Start:
    """Where and when an aircraft comes free.

    It must be able to deliver its riders and reach `last_airport` lawfully, with no more work or by
    following `standing`. An aircraft that cannot is dealt with before the optimiser runs.
    """

    aircraft: Aircraft
    airport: str
    ready: int
    """No takeoff before this: `as_of`, the start of duty, the turnaround and any delay."""
    notice_until: int
    """No takeoff before this either, except `standing[0]` at its standing time or later."""
    duty_end: int
    slots: int
    """How many more routine requests it may pick up. Riders have been counted already."""
    on_ground_since: int
    """When its crew got here, or comes on duty. Time at the bedside counts from then."""
    flight_min_left: int | None = None
    """If its flying is capped."""
    stranded_at: str | None = None
    """Where it must end, if it can deliver its riders but not reach base."""
    outages: tuple[tuple[int, int], ...] = ()
    """From when until when it must be empty at its base, in order."""
    duty_min: int | None = None
    """If duty has yet to start inside a window: the limit from first takeoff to last landing."""
    landed: int | None = None
    """When its last flight landed here, if the stay counts toward detention."""
    spent: float | None = None
    """If it has flown, and has a call-out or minimum cost: what its day has cost so far."""
    riders: tuple[Rider, ...] = ()
    standing: tuple[Hop, ...] = ()
    """Its open legs in the standing plan, lawful or not. Among equal routes they are kept."""

    @property
    def last_airport(self) -> str:
        return self.stranded_at or self.aircraft.base

    def earliest_takeoff(self, next_leg: Shape) -> int:
        """The crew needs no notice of the leg that it already expects."""
        if self.standing and self.standing[0].shape == next_leg:
            return max(self.ready, min(self.notice_until, self.standing[0].takeoff))
        return max(self.ready, self.notice_until)


@dataclass(frozen=True)
class Succession:
    """A shift that waits until an earlier one has finished with the airframe or the crew."""

    earlier: str
    later: str
    rest: Rest | None
    """If they share the crew."""


@dataclass(frozen=True)
class Work:
    day: Day
    """The source of the rules, the wind and the closures, as they stand now."""
    travel: Travel
    jobs: tuple[Job, ...]
    starts: tuple[Start, ...]
    apart: frozenset[frozenset[str]] = frozenset()
    """Pairs of requests that are never on board together."""
    successions: tuple[Succession, ...] = ()

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.day, self.travel)

    def fuel_stops(self, start: Start) -> FuelStops:
        expected = start.standing[0].shape[:2] if start.standing else None
        on_its_way = expected and expected[0] == start.airport
        return FuelStops(self.travel, start.aircraft, expected if on_its_way else None)


@dataclass(frozen=True)
class Solution:
    routes: Mapping[str, tuple[Hop, ...]]
    """The open legs of every start, by aircraft id."""
    unserved: tuple[str, ...]
    objective: float
    """Open legs and their detention, the patients' time, changes, and unserved jobs."""
    bound: float
    proven: bool
    columns: int


@dataclass(frozen=True)
class Budget:
    """A time limit that runs from its creation, on a clock that the caller supplies."""

    seconds: float
    clock: Callable[[], float]
    threads: int = 1
    started: float = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "started", self.clock())

    @property
    def elapsed(self) -> float:
        return self.clock() - self.started

    @property
    def remaining(self) -> float:
        return max(0.0, self.seconds - self.elapsed)


def part_of(budget: Budget, seconds: float) -> Budget:
    """A budget that starts now, and ends after `seconds` or with the whole."""
    return Budget(min(seconds, budget.remaining), budget.clock, budget.threads)


Solver = Callable[[Work, Budget, Callable[[Solution], None] | None], Solution]
"""The last argument, if given, receives one good solution ahead of a slow proof."""
