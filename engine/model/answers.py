"""Answers to a planner's questions. None of them is stored."""

import datetime as dt
from typing import Literal

from engine.model.day import Priority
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


class Ranking(Output):
    version: int
    """The plan that the answer starts from."""
    request: str
    options: tuple[Option, ...]
    """Best first."""
    ruled_out: tuple[RuledOut, ...]


class Options(Ranking):
    order_proven: bool
    """The first `best` options, or else the first three, are proven to be the best there are."""
    unranked: tuple[str, ...]
    """The aircraft that `best` leaves out. Some may prove unable to take the call."""


class WhyNot(Ranking):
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


Source = Literal["reported", "assumed", "awaited", "estimated", "planned"]
"""What a time rests on. A landing is `awaited` while it is overdue, or its airport is closed."""


class Movements(Output):
    """Takeoffs and landings, by what their times rest on."""

    reported: int
    assumed: int
    """Its time has passed, and nobody has reported it."""
    awaited: int
    to_come: int


class PatientOutcome(Output):
    request: str
    priority: Priority
    aircraft: tuple[str, ...]
    """More than one after a handover."""
    ready: Moment | None
    pickup: Moment
    pickup_source: Source
    dropoff: Moment
    dropoff_source: Source
    response_min: int | None
    """From `ready` to the pickup. Null if the request gave no such time."""
    late_min: int | None
    """From the deadline to the dropoff, or 0 if in time. Null with no deadline."""


class UnservedPatient(Output):
    request: str
    priority: Priority
    airport: str
    """Where the patient waits: the origin, or where they were set down."""
    destination: str
    reason: str
    message: str


class PriorityOutcome(Output):
    priority: Priority
    served: int
    unserved: int
    mean_response_min: float | None
    longest_response_min: int | None
    late: int
    """How many of those served land after their deadline."""
    late_min: int
    """By how much, all together."""


class DutyOutcome(Output):
    """Of a shift that flies: from the start of its duty to its last landing."""

    aircraft: str
    start: Moment
    end: Moment
    end_source: Source
    hours: float
    limit_hours: float
    """With any extension."""


class Outcomes(Output):
    """Legs that are assumed or still to come count at their planned times."""

    currency: str | None
    movements: Movements
    priorities: tuple[PriorityOutcome, ...]
    """Those that any request has, the most urgent first."""
    patients: tuple[PatientOutcome, ...]
    """Those who are served."""
    unserved: tuple[UnservedPatient, ...]
    duties: tuple[DutyOutcome, ...]


class DayReport(Outcomes):
    date: dt.date
    closed: bool
    """Every leg has landed, or is assumed to have. Until then, `flown` includes those to come."""
    nightly: Totals
    flown: Totals
    aircraft: tuple[AircraftReport, ...]
