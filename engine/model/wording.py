"""Pydantic's errors, reworded for the person who typed the input."""

import json
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from engine.model.errors import Problem, did_you_mean

_EXPECTED = {
    "model_type": "should be an object",
    "model_attributes_type": "should be an object",
    "tuple_type": "should be a list",
    "string_type": "should be text",
    "string_unicode": "should be valid Unicode text",
    "string_too_short": "should hold some text",
    "int_type": "should be a whole number",
    "int_parsing": "should be a whole number",
    "int_from_float": "should be a whole number",
    "float_type": "should be a number",
    "float_parsing": "should be a number",
    "bool_type": "should be true or false",
    "bool_parsing": "should be true or false",
}


def problems_in(failure: ValidationError, model: type[BaseModel]) -> Iterator[Problem]:
    errors = failure.errors(include_url=False)
    faulty_lists = {error["loc"][:-1] for error in errors}
    for error in errors:
        # A list whose items were refused is also reported as too short.
        if not (error["type"] == "too_short" and error["loc"] in faulty_lists):
            yield Problem(field=_path(error["loc"]), message=_message(error, model))


def quoted(value: object) -> str:
    """A short and printable account of a value from the input."""
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, int) and abs(value) > 10**18:
        return "a number so large"
    text = _printable(json.dumps(value, ensure_ascii=False, default=str))
    return text if len(text) <= 60 else f"{text[:59]}…"


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text[:128])


def _path(location: tuple[int | str, ...]) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{_printable(step)}" for step in location)
    return "".join(steps).removeprefix(".")


def _message(error: ErrorDetails, model: type[BaseModel]) -> str:
    location, context, value = error["loc"], error.get("ctx", {}), error["input"]
    match error["type"]:
        case "missing":
            return "is required"
        case "value_error":
            return str(context["error"])
        case "extra_forbidden":
            name, known = str(location[-1])[:128], _fields_at(model, location[:-1])
            hint = did_you_mean(name.lower(), known) or f" The fields are {', '.join(known)}."
            return f"unknown field {quoted(name)}.{hint}"
        case "literal_error":
            choices = str(context["expected"]).replace("'", "")
            hint = did_you_mean(quoted(value).lower(), choices.replace(" or ", ", ").split(", "))
            return f"should be {choices}, not {quoted(value)}.{hint}"
        case "too_long":
            return f"holds too many items: the most is {context['max_length']}"
        case "too_short":
            return f"holds too few items: the least is {context['min_length']}"
        case "string_too_long":
            return f"is too long: the most is {context['max_length']} characters"
        case kind if kind.startswith("date_"):
            return f"should be a date such as 2027-01-12, not {quoted(value)}"
    expected = _EXPECTED.get(error["type"], error["msg"].removeprefix("Input "))
    # A note is free text about a patient, and refusals may be logged.
    return expected if location[-1:] == ("note",) else f"{expected}, not {quoted(value)}"


def _fields_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    steps = [step for step in location if isinstance(step, str)]
    if not steps:
        return list(fields)
    inner: Any = fields[steps[0]].annotation
    while get_args(inner):
        inner = get_args(inner)[0]
    return _fields_at(inner, tuple(steps[1:]))
