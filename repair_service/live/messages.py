"""What is said on a day's websocket."""

import datetime as dt
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, Field

from engine import Event, InputError, Plan, Problem
from engine.model.plan import Output
from repair_service.clock import ClockMode
from repair_service.errors import Unavailable
from repair_service.live.remedies import for_first_release

Warnings = Annotated[
    tuple[Problem, ...],
    Field(
        exclude_if=lambda warnings: not warnings,
        description="About airports that may not be the ones meant. Absent when there are none.",
    ),
]


class Hello(BaseModel):
    """A client's first message. The answer is the latest plan."""

    type: Literal["hello"]
    token: str
    heartbeat: bool = Field(False, description="Ask for status messages.")
    any_remedy: bool = Field(
        False,
        description="The client tolerates remedies of types and with fields that it does not know. "
        "Otherwise one that release 0.1.0 cannot read is sent as `newer_remedy`, with no `remedy`.",
    )


class EventMessage(BaseModel):
    type: Literal["event"]
    event: Event


class Accepted(Output):
    """The event is on disk."""

    type: Literal["accepted"] = "accepted"
    id: str
    seq: int
    warnings: Warnings = ()


class Errors(Output):
    """A refusal. Nothing changed."""

    errors: tuple[Problem, ...]


class Rejected(Errors):
    """The event was refused, and nothing changed."""

    type: Literal["rejected"] = "rejected"
    id: str | None
    retry: bool
    """The fault was not the event's: send it again in a moment."""

    @classmethod
    def because(cls, error: InputError, key: str | None) -> "Rejected":
        return cls(id=key, errors=error.problems, retry=isinstance(error, Unavailable))


class PlanMessage(Output):
    type: Literal["plan"] = "plan"
    plan: Plan


class Status(Output):
    """The heartbeat, also sent whenever the day's part of it changes."""

    type: Literal["status"] = "status"
    now: dt.datetime | None
    """The service's clock, or null under the events clock."""
    clock: ClockMode
    speed: float
    """Seconds on the service's clock for each real one."""
    ready: bool
    """False while the solver warms up, the database is lost or the service is stopping."""
    seeded: bool
    seq: int
    """The last event accepted."""
    version: int
    """The last plan published."""
    behind: bool
    """No final plan includes the last event yet."""
    failing: bool
    """The repair keeps failing."""
    weather: int = 0
    """It changes with each weather report, decision on a proposal, and round of the feed."""


ClientMessage = Annotated[Hello | EventMessage, Field(discriminator="type")]
ServiceMessage = Annotated[Accepted | Rejected | PlanMessage | Status, Field(discriminator="type")]


def event_id(document: object) -> str | None:
    """The sender's key, exactly as it was sent."""
    key = document.get("id") if isinstance(document, dict) else None
    return key if isinstance(key, str) else None


class PlanTexts(NamedTuple):
    """A `PlanMessage` for each kind of client, written once for all of them."""

    whole: str
    for_first_release: str

    @classmethod
    def of(cls, plan_text: str) -> "PlanTexts":
        forms = plan_text, for_first_release(plan_text)
        return cls(*(f'{{"type":"plan","plan":{form}}}' for form in forms))
