"""JSON in and out. The engine parses input, because times and airports depend on the day."""

import datetime as dt
import re
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from pydantic import BeforeValidator

from engine import InputError
from repair_service.api.access import Viewer
from repair_service.decoding import decode_json
from repair_service.errors import TooLarge

MAX_BODY_BYTES = 16 * 2**20
MAX_MESSAGE_BYTES = 2**20
MAX_NESTING = 32

_HALF_CHARACTER = re.compile("[\ud800-\udfff]")

raw_bodies: dict[str, Any] = {}
"""The models that `body_of` has referred to, which the API's description must define."""


class JsonText(Response):
    """JSON that is already text."""

    media_type = "application/json"


def read_json(data: bytes) -> object:
    document = decode_json(data)
    level = [document]
    for _ in range(MAX_NESTING + 1):
        if any(isinstance(value, str) and _HALF_CHARACTER.search(value) for value in level):
            raise InputError.at("", "holds half of a Unicode character")
        if not (level := [inner for value in level for inner in _contents(value)]):
            return document
    raise InputError.at("", f"nests deeper than the limit of {MAX_NESTING}")


def read_message(data: bytes) -> object:
    if len(data) > MAX_MESSAGE_BYTES:
        raise TooLarge(f"is larger than the limit of {MAX_MESSAGE_BYTES // 2**20} MiB")
    return read_json(data)


def _contents(value: object) -> list[object]:
    if isinstance(value, dict):
        return [*value, *value.values()]
    return value if isinstance(value, list) else []


def read_date(text: str) -> dt.date:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", text, re.ASCII):
        raise ValueError("write a date as YYYY-MM-DD")
    return dt.date.fromisoformat(text)


async def _json_body(request: Request, _: Viewer) -> object:
    """The token is checked before the body is read."""
    return read_json(await request.body())


JsonBody = Annotated[object, Depends(_json_body)]
Date = Annotated[dt.date, BeforeValidator(read_date)]


def body_of(model: Any, name: str = "") -> dict[str, Any]:
    """The `openapi_extra` of a route that takes this model as its `JsonBody`."""
    name = name or model.__name__
    raw_bodies[name] = model
    schema = {"$ref": f"#/components/schemas/{name}-Input"}
    return {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}}
