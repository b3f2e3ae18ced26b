"""An event as the log keeps it: what was sent, and what it meant at that moment."""

from engine.model.airports import Airport
from engine.model.events import Event
from engine.model.fields import Moment
from engine.model.plan import Leg, Output, Route


class Briefing(Output):
    """What a plan says, or the part of it that concerns one crew or one patient."""

    seq: int
    """The last event that the plan includes."""
    routes: tuple[Route, ...] = ()
    unserved: tuple[str, ...] = ()


class Stamp(Output):
    """What an event took from the plan of its moment, so that the log can be read without plans."""

    airports: tuple[Airport, ...] = ()
    """The airports that it brought into the day."""
    aircraft: str | None = None
    """The aircraft that flies `leg`."""
    leg: Leg | None = None
    """The leg that it concerns, as planned."""
    position: str | None = None
    """Where an aircraft that came back into service was thought to be."""
    locked: tuple[Leg, ...] = ()
    """The remaining route of an aircraft that it locked."""
    displaced: tuple[Route, ...] = ()
    """The legs that it changed or opened again, as they were. Retracting it puts them back."""
    told: Briefing | None = None
    """What was told."""
    seeded: Briefing | None = None
    """On the first event after it: the plan that seeded the day."""


class LoggedEvent(Output):
    seq: int
    event: Event
    """As it was sent, with ids in the day's spelling. Its `at` may be missing."""
    at: Moment
    """When it happened."""
    as_of: Moment
    """The day's clock when it was admitted."""
    stamp: Stamp = Stamp()
    late: bool = False
    """It arrived after an event that happened later, and gives way on any subject of theirs."""
    doubtful: tuple[str, ...] = ()
    """Its fields, such as `pickup_after`, whose bare time may have been meant for the next day."""
