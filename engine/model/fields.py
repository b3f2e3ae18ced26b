"""The field types that all documents share."""

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
    ValidationInfo,
    WithJsonSchema,
)

from engine.model.atlas import resolve_airport
from engine.model.calendar import Calendar
from engine.model.names import normal_form, spelled


class Document(BaseModel):
    """Input: immutable, finite, and refusing unknown fields."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
        use_attribute_docstrings=True,
    )


@dataclass(frozen=True)
class Setting:
    """The validation context for people's input. Stored documents are read without one."""

    calendar: Calendar
    airports: Collection[str]


def _read_time(value: object, info: ValidationInfo) -> object:
    if not isinstance(value, str | dt.datetime):
        raise ValueError('a time is text, such as "14:30"')
    return info.context.calendar.read(value) if isinstance(info.context, Setting) else value


def _read_airport(code: str, info: ValidationInfo) -> str:
    if not isinstance(info.context, Setting):
        return code
    listed = info.context.airports
    spellings = (spelled(spelling, listed) for spelling in (code, code.upper()))
    return resolve_airport(next((s for s in spellings if s in listed), normal_form(code)), listed)


def _printable(text: str) -> str:
    if not text.isprintable():
        raise ValueError("holds a character that cannot be printed")
    return text


def _currency_code(code: str) -> str:
    if not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise ValueError('should be a currency\'s three-letter code, such as "CAD"')
    return code


def _not_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


Numeric = BeforeValidator(_not_boolean)

Moment = Annotated[
    AwareDatetime,
    BeforeValidator(_read_time),
    PlainSerializer(dt.datetime.isoformat, when_used="json"),
    WithJsonSchema(
        {"type": "string", "description": "HH:MM on the day's date, or ISO 8601"}, "validation"
    ),
    WithJsonSchema({"type": "string", "format": "date-time"}, "serialization"),
]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=128),
    AfterValidator(_printable),
]
AirportCode = Annotated[Name, AfterValidator(_read_airport)]
Note = Annotated[str, StringConstraints(max_length=4000)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200)]
Currency = Annotated[
    str, StringConstraints(strip_whitespace=True, to_upper=True), AfterValidator(_currency_code)
]

Latitude = Annotated[float, Field(ge=-90, le=90), Numeric]
Longitude = Annotated[float, Field(ge=-180, le=180), Numeric]
Degrees = Annotated[float, Field(ge=0, le=360), Numeric]
Feet = Annotated[float, Field(ge=0, le=100_000), Numeric]

# The ceilings keep every objective exact in 64-bit arithmetic.
Minutes = Annotated[int, Field(ge=0, le=10_080), Numeric]
Version = Annotated[int, Field(ge=1, le=10**9), Numeric]
PositiveMinutes = Annotated[int, Field(ge=1, le=10_080), Numeric]
Count = Annotated[int, Field(ge=0, le=1000), Numeric]
PositiveCount = Annotated[int, Field(ge=1, le=1000), Numeric]
Money = Annotated[float, Field(ge=0, le=1e9), Numeric]
Rate = Annotated[float, Field(ge=0, le=1e7), Numeric]
