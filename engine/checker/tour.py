"""A route as the rules see it: legs in minutes, and each patient's ride along them."""

from dataclasses import dataclass, field

from engine.checker.violation import Unit, Violation
from engine.model.calendar import minute
from engine.model.day import Aircraft, Priority, Request
from engine.model.plan import Handover, Leg


@dataclass(frozen=True, slots=True)
class Sector:
    """A leg, with its times in minutes since 1970."""

    aircraft: str
    id: str
    flight: bool
    origin: str
    destination: str
    takeoff: int
    landing: int
    patients: frozenset[str]
    frozen: bool
    """What the plan claims. `Tour.facts` is what the checker believes."""

    @classmethod
    def of(cls, aircraft: str, leg: Leg) -> "Sector":
        return cls(
            aircraft, leg.id, leg.kind == "flight", leg.from_, leg.to,
            minute(leg.takeoff), minute(leg.landing), frozenset(leg.patients), leg.frozen,
        )  # fmt: skip

    @property
    def minutes(self) -> int:
        return self.landing - self.takeoff

    @property
    def shape(self) -> tuple[str, str, frozenset[str]]:
        return self.origin, self.destination, self.patients

    def breaks(
        self, rule: str, how: str, excess: float | None = None, unit: Unit = "min"
    ) -> Violation:
        return Violation(
            rule=rule,
            message=f"{self.aircraft}'s leg from {self.origin} to {self.destination} {how}.",
            aircraft=self.aircraft,
            leg=self.id,
            excess=excess,
            unit=None if excess is None else unit,
        )


def priority_of(request: Request, set_down: bool) -> Priority:
    """A patient who has been set down is no longer routine."""
    return "urgent" if set_down and request.routine else request.priority


@dataclass(slots=True)
class Ride:
    """One patient's unbroken stay on one aircraft."""

    request: Request
    """As it was booked."""
    legs: list[Sector]
    first: int
    """The place of the first leg in its tour."""
    boarded: bool
    """The pickup is a fact."""
    over: bool = False
    """The last leg is a fact too."""
    handover: Handover | None = None
    """The handover that ends the ride."""
    after: Handover | None = None
    """The last handover before it."""

    @property
    def origin(self) -> str:
        return self.after.airport if self.after else self.request.origin

    @property
    def priority(self) -> Priority:
        return priority_of(self.request, set_down=self.after is not None)

    @property
    def routine(self) -> bool:
        return self.priority == "non_urgent"

    @property
    def aircraft(self) -> str:
        return self.legs[0].aircraft

    @property
    def last(self) -> int:
        return self.first + len(self.legs) - 1

    @property
    def pickup(self) -> int:
        return self.legs[0].takeoff

    @property
    def dropoff(self) -> int:
        return self.legs[-1].landing

    @property
    def delivered(self) -> bool:
        return self.legs[-1].destination == self.request.destination

    def breaks(
        self, rule: str, how: str, excess: float | None = None, unit: Unit = "min"
    ) -> Violation:
        return Violation(
            rule=rule,
            message=f"{self.request.id} on {self.aircraft} {how}.",
            aircraft=self.aircraft,
            request=self.request.id,
            excess=excess,
            unit=None if excess is None else unit,
        )


@dataclass(slots=True)
class Tour:
    """One aircraft's day."""

    aircraft: Aircraft
    legs: list[Sector]
    facts: int
    """How many of the first legs are rightly frozen. The rules do not judge those."""
    standing: list[Sector]
    rides: list[Ride] = field(default_factory=list)

    @property
    def flight_min(self) -> int:
        return sum(leg.minutes for leg in self.legs if leg.flight)

    @property
    def open_legs(self) -> list[Sector]:
        return self.legs[self.facts :]

    @property
    def open_places(self) -> range:
        return range(self.facts, len(self.legs))

    @property
    def open_rides(self) -> list[Ride]:
        return [ride for ride in self.rides if not ride.over]

    @property
    def has_taken_off(self) -> bool:
        return any(leg.flight for leg in self.legs[: self.facts])

    def leaving(self, place: int) -> list[Request]:
        return [ride.request for ride in self.rides if ride.last == place]

    def rides_on(self, place: int) -> list[Ride]:
        return [ride for ride in self.rides if ride.first <= place <= ride.last]

    def breaks(
        self, rule: str, how: str, excess: float | None = None, unit: Unit = "min"
    ) -> Violation:
        return Violation(
            rule=rule,
            message=f"{self.aircraft.id} {how}.",
            aircraft=self.aircraft.id,
            excess=excess,
            unit=None if excess is None else unit,
        )
