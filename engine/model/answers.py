"""Answers to a planner's questions. None of them is stored."""

import datetime as dt

from engine.model.events import Event
from engine.model.fields import Moment
from engine.model.plan import Move, Output, RetimedRequest, Unserved


class Option(Output):
    """What follows if one aircraft takes a request."""

    aircraft: str
    pickup: Moment
    dropoff: Moment
    times: tuple[RetimedRequest, ...] = ()
    """Each request whose times would move, the longest delay first."""
    displaced: tuple[Move, ...]
    """The other requests that would change aircraft, or be left unserved. See also `times`."""
    extra_cost: float
    extra_objective: float
    proven: bool
    """False for a quick estimate, on which the repair itself may improve."""
    event: Event | None
    """Send it to choose this option. Absent if it costs more than leaving the request unserved."""


class RuledOut(Output):
    aircraft: str
    reason: str
    message: str


class Options(Output):
    version: int
    """The plan that the answer starts from."""
    request: str
    options: tuple[Option, ...]
    """Best first."""
    ruled_out: tuple[RuledOut, ...]


class WhyNot(Options):
    serving: str | None
    """The aircraft that has the request now."""
    unserved: Unserved | None
    """Why none has it, with a longer search for a remedy than a repair has time for."""


class Totals(Output):
    cost: float
    flight_hours: float
    distance_nm: float
    legs: int
    empty_legs: int
    empty_nm: float
    served: int
    unserved: int
    """Always 0 for one aircraft."""


class AircraftReport(Output):
    aircraft: str
    nightly: Totals
    flown: Totals


class DayReport(Output):
    date: dt.date
    closed: bool
    """Every leg has landed. Until then, `flown` includes the legs still to come."""
    nightly: Totals
    flown: Totals
    aircraft: tuple[AircraftReport, ...]
