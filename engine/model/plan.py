"""A plan: who flies what and when, who is left out, and how sure the optimiser is."""

import datetime as dt
from typing import Literal

from pydantic import ConfigDict, Field

from engine.model.events import Event
from engine.model.fields import Document, Moment


class Output(Document):
    """Output: a reader ignores the fields that a later release adds."""

    model_config = ConfigDict(extra="ignore", json_schema_serialization_defaults_required=True)


class Leg(Output):
    id: str
    kind: Literal["flight", "diversion"] = "flight"
    from_: str = Field(alias="from")
    to: str
    takeoff: Moment
    landing: Moment
    patients: tuple[str, ...]
    frozen: bool = False
    departed: bool = False
    """The takeoff was reported, and is not an estimate."""
    arrived: bool = False
    """The landing was reported, and is not an estimate."""
    forced: bool = False
    """It delivers patients first, because no route could keep every rule."""
    estimated: bool = False
    """It was reported to be in the air, and `landing` is the estimate that was given."""
    fuel_stop: bool = False
    """It lands only for fuel."""

    @property
    def reported(self) -> bool:
        return self.departed or self.arrived or self.estimated


class Route(Output):
    aircraft: str
    legs: tuple[Leg, ...]


class Unserved(Output):
    request: str
    reason: str
    impossible: bool = False
    """No aircraft could fly it even with nothing else to do. False if other work crowds it out."""
    message: str
    remedy: Event | None = None
    """An event, ready to send, that gets the request served."""


SetDownCause = Literal["diverted", "unavailable", "ordered", "undeliverable", "reported"]


class Handover(Output):
    """A patient set down short of the destination, who waits there as urgent or emergent work."""

    request: str
    aircraft: str
    leg: str
    """The leg at whose end the patient gets off."""
    airport: str
    ready: Moment
    """The earliest pickup: a turnaround after that landing."""
    cause: SetDownCause


class Hindrance(Output):
    """One thing that keeps an aircraft from flying on."""

    reason: str
    """Such as `barred_airport`, `range`, `closure`, `delay` or `duty`. More may be added."""
    clause: str
    """What follows the aircraft's id in a sentence."""


class Alert(Output):
    kind: str
    request: str | None = None
    aircraft: str | None = None
    leg: str | None = None
    minutes: int | None = None
    """The size of a breach."""
    message: str
    remedy: Event | None = None
    """An event, ready to send, that a person may choose."""
    causes: tuple[Hindrance, ...] = ()
    """Why an aircraft is stranded, or cannot deliver a patient."""
    alternates: tuple[str, ...] = ()
    """For a flight toward a closed airport: the open ones nearest to it, nearest first."""


class Alarm(Output):
    """Trouble that needs a person now."""

    key: str
    """The same while the trouble lasts, and new if it comes back."""
    kind: str
    request: str | None = None
    aircraft: str | None = None
    leg: str | None = None
    message: str
    acknowledged: bool = False


class ToTell(Output):
    """A request's hospitals, or an aircraft's crew, who believe what is no longer true."""

    request: str | None = None
    aircraft: str | None = None
    due: Moment
    """The earliest time that has changed, as they believe it or as it now is."""
    was: str
    now: str
    message: str


class Hedge(Output):
    """A restriction that a plan keeps as a precaution, beyond the rules."""

    kind: str
    """`deadline_buffer`, `duty_buffer`, `avoid_window` or `reserve`. More may be added."""
    against: str
    """`late_legs`, `closure` or `aircraft_loss`. More may be added."""
    minutes: int = 0
    """Of a buffer."""
    airport: str | None = None
    from_: Moment | None = Field(default=None, alias="from")
    until: Moment | None = None
    """When a window ends, or a reserve is released."""
    aircraft: tuple[str, ...] | None = None
    """Those that avoid a window, or are kept free of routine work. Null: all."""
    price: float = 0
    """What it added to the cost of the plan that seeded the day."""
    message: str = ""
    given_up_for: tuple[str, ...] = ()
    """The aircraft whose open legs do not keep it, so that no patient is left out or harmed."""

    def applies_to(self, aircraft: str) -> bool:
        return self.aircraft is None or aircraft in self.aircraft


class Cost(Output):
    fuel: float
    charter: float
    detention: float
    distance: float = 0
    landing: float = 0
    callout: float = 0
    minimum: float = 0
    """What brings the day of each aircraft that flies up to its minimum."""
    total: float


class Solve(Output):
    status: Literal["optimal", "feasible"]
    objective: float
    bound: float
    """No lawful plan has a lower objective."""
    columns: int
    seconds: float


class Cause(Output):
    """An event that a plan is the first to include."""

    seq: int
    id: str
    type: str
    overtaken: bool = False
    """It arrived late, and gave way to an event that happened after it."""


class Move(Output):
    """A request whose aircraft changed. A dropped request is now unserved."""

    request: str
    kind: Literal["assigned", "moved", "dropped", "cancelled"]
    from_: str | None = Field(alias="from")
    to: str | None


class RetimedRequest(Output):
    """How much later a patient is picked up and dropped off. Negative minutes are earlier."""

    request: str
    pickup_min: int
    dropoff_min: int


class AircraftLeg(Output):
    aircraft: str
    leg: Leg


class RetimedLeg(Output):
    """How much later a leg is. Negative minutes are earlier."""

    aircraft: str
    leg: str
    takeoff_min: int
    landing_min: int


class Changes(Output):
    since: int
    """The version of the standing plan, with which this one is compared."""
    events: tuple[Cause, ...]
    times: tuple[RetimedRequest, ...] = ()
    """Each request whose times moved, the longest delay first."""
    requests: tuple[Move, ...]
    legs_added: tuple[AircraftLeg, ...]
    legs_dropped: tuple[AircraftLeg, ...]
    legs_shifted: tuple[RetimedLeg, ...]
    cost_difference: float
    summary: str


class Plan(Output):
    date: dt.date
    version: int
    seq: int
    """The last event that the plan includes."""
    as_of: Moment
    final: bool = True
    """False for a plan sent ahead of its proof."""
    behind: bool = False
    """True for an old plan sent again because the events after it could not be repaired."""
    fallback: bool = False
    """True if the best repair failed its check. Each aircraft that is held back has an alert."""
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    handovers: tuple[Handover, ...] = ()
    alerts: tuple[Alert, ...] = ()
    alarms: tuple[Alarm, ...] = ()
    """The gravest first."""
    next_alarm_at: Moment | None = None
    """When a repair would raise another alarm, though no event had come."""
    to_tell: tuple[ToTell, ...] = ()
    """Soonest first."""
    hedges: tuple[Hedge, ...] = ()
    cost: Cost
    solve: Solve
    changes: Changes | None = None
    """Absent from the plan that seeds a day."""
