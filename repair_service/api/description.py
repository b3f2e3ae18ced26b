"""The API's description of itself: OpenAPI, and JSON Schemas that stand alone."""

from functools import cache
from typing import Any, Literal

from fastapi import APIRouter, FastAPI
from pydantic import TypeAdapter

from engine import Day, Event, Plan
from repair_service.api.bodies import input_schema, input_schemas
from repair_service.messages import ClientMessage, ServiceMessage

router = APIRouter(tags=["description"])

SchemaName = Literal["day", "event", "plan", "client-message", "service-message"]
_INPUTS: dict[SchemaName, Any] = {"day": Day, "event": Event, "client-message": ClientMessage}
_OUTPUTS: dict[SchemaName, Any] = {"plan": Plan, "service-message": ServiceMessage}


@router.get("/api/schemas/{name}.json")
def json_schema(name: SchemaName) -> dict[str, Any]:
    return _json_schema(name)


@cache
def _json_schema(name: SchemaName) -> dict[str, Any]:
    adapter = TypeAdapter((_INPUTS | _OUTPUTS)[name])
    schema = adapter.json_schema(mode="validation" if name in _INPUTS else "serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


class DescribedApp(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Add what FastAPI cannot see: raw bodies, and the websocket's messages."""
        description = super().openapi()
        components = description["components"]["schemas"]
        if "ServiceMessage" not in components:
            outgoing = TypeAdapter[Any](ServiceMessage).json_schema(
                mode="serialization", ref_template="#/components/schemas/{model}"
            )
            messages = {"ClientMessage": input_schema(ClientMessage), "ServiceMessage": outgoing}
            for name, schema in (outgoing.pop("$defs") | input_schemas | messages).items():
                components.setdefault(name, schema)
        return description
