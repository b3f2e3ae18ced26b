"""The API's description of itself: OpenAPI, and JSON Schemas that stand alone."""

import datetime as dt
import json
import re
from functools import cache, reduce
from operator import or_
from typing import Annotated, Any, Literal

from fastapi import APIRouter, FastAPI
from pydantic import BaseModel, Field, TypeAdapter, create_model
from pydantic.json_schema import JsonSchemaMode

from engine import Day, Event, Plan
from engine.model.events import EVENT_TYPES
from repair_service.api.bodies import raw_bodies
from repair_service.live.messages import ClientMessage, ServiceMessage

router = APIRouter(tags=["description"])

SchemaName = Literal["day", "event", "plan", "client-message", "service-message"]
_INPUTS: dict[SchemaName, Any] = {"day": Day, "event": Event, "client-message": ClientMessage}
_OUTPUTS: dict[SchemaName, Any] = {"plan": Plan, "service-message": ServiceMessage}

_PUBLISHED_NAMES = {
    "CarryOver": "Offer",
    "DayDefaults": "Standing",
    "DefaultAircraft": "StandingAircraft",
    "DefaultsRead": "StandingRead",
    "NightlyRun": "Run",
    "RetimedLeg": "Shift",
}
"""Schemas not named after their classes. Generated clients depend on these names."""


@router.get("/api/schemas/{name}.json")
def json_schema(name: SchemaName) -> dict[str, Any]:
    return _json_schema(name)


@cache
def _json_schema(name: SchemaName) -> dict[str, Any]:
    adapter = TypeAdapter((_INPUTS | _OUTPUTS)[name])
    schema = adapter.json_schema(mode="validation" if name in _INPUTS else "serialization")
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return draft | _with_published_names(schema)


class _Receipt(BaseModel):
    """What the log adds to an event."""

    seq: int
    at: dt.datetime
    sender: str
    received_at: dt.datetime
    retracted_by: str | None = Field(description="The id of the event that retracted it.")


class DescribedApp(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Add what FastAPI cannot see: raw bodies, the log's entries and the socket's messages."""
        description = super().openapi()
        components = description["components"]["schemas"]
        if "ServiceMessage" not in components:
            outputs = {"ServiceMessage": ServiceMessage, "LogEntry": _log_entry()}
            inputs = raw_bodies | {"ClientMessage": ClientMessage}
            added = _components(outputs, "serialization", "") | _components(
                inputs, "validation", "-Input"
            )
            description["components"]["schemas"] = added | components
            description = self.openapi_schema = _with_published_names(description)
        return description


def _with_published_names(description: dict[str, Any]) -> dict[str, Any]:
    """Rename each such schema in its key, its title and every reference to it."""
    name = re.compile(rf'(?<=["/])({"|".join(_PUBLISHED_NAMES)})(?=(-Input|-Output)?")')
    renamed: dict[str, Any] = json.loads(
        name.sub(lambda found: _PUBLISHED_NAMES[found[1]], json.dumps(description))
    )
    return renamed


def _log_entry() -> Any:
    entries = (
        create_model(f"{model.__name__}Entry", __base__=(_Receipt, model))
        for model in EVENT_TYPES.values()
    )
    return Annotated[reduce(or_, entries), Field(discriminator="type")]


def _components(models: dict[str, Any], mode: JsonSchemaMode, suffix: str) -> dict[str, Any]:
    wanted = [(name, mode, TypeAdapter(model)) for name, model in models.items()]
    tops, parts = TypeAdapter.json_schemas(
        wanted, ref_template="#/components/schemas/{model}" + suffix
    )
    schemas = {name: schema for (name, _), schema in tops.items()} | parts["$defs"]
    return {name + suffix: schema for name, schema in schemas.items()}
