"""A plan: who flies what and when, who is left out, and how sure the optimiser is."""

import datetime as dt
from typing import Literal

from pydantic import ConfigDict, Field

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


class Route(Output):
    aircraft: str
    legs: tuple[Leg, ...]


class Unserved(Output):
    request: str
    reason: str
    message: str


class Alert(Output):
    kind: str
    request: str | None = None
    aircraft: str | None = None
    minutes: int | None = None
    message: str


class Cost(Output):
    fuel: float
    charter: float
    detention: float
    total: float


class Solve(Output):
    status: Literal["optimal", "feasible"]
    objective: float
    bound: float
    """No lawful plan has a lower objective."""
    columns: int
    seconds: float


class Plan(Output):
    date: dt.date
    version: int
    seq: int
    """The last event that the plan includes."""
    as_of: Moment
    final: bool = True
    """False for a plan sent ahead of its proof."""
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    alerts: tuple[Alert, ...] = ()
    cost: Cost
    solve: Solve
