"""Airports and their runways."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, GetJsonSchemaHandler, model_validator
from pydantic_core import CoreSchema

from engine.model.atlas import built_in_airports
from engine.model.fields import (
    Degrees,
    Document,
    Feet,
    Latitude,
    Line,
    Longitude,
    Minutes,
    Name,
    Rate,
)

Surface = Literal["paved", "gravel", "other"]


class Runway(Document):
    length_ft: Annotated[Feet, Field(gt=0)]
    surface: Surface
    heading_deg: Degrees | None = None
    """Degrees true, of either end."""


class Airport(Document):
    code: Name
    lat: Latitude
    lon: Longitude
    turnaround_min: Minutes | None = None
    """In place of the rule's."""
    name: Line = ""
    """For display."""
    runways: tuple[Runway, ...] = Field((), max_length=50)
    """With none, its runways are unknown, and any aircraft may land."""
    fuel: bool = False
    """A trip beyond an aircraft's range may stop here."""
    landing_cost: Rate = 0
    """Due for each landing."""

    @model_validator(mode="before")
    @classmethod
    def _placed_if_built_in(cls, fields: Any) -> Any:
        if isinstance(fields, dict) and not fields.keys() & {"lat", "lon"}:
            known = built_in_airports().get(str(fields.get("code")).strip())
            return fields | {"lat": known.lat, "lon": known.lon} if known else fields
        return fields

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        """A built-in airport may be listed without its position, and is never written so."""
        schema = handler(core)
        if handler.mode == "validation":
            handler.resolve_ref_schema(schema)["required"] = ["code"]
        return schema


KnownRunways = Mapping[str, tuple[Runway, ...]]
"""By ICAO code, or by whatever code a day gives its own airstrip."""


def with_runways(airports: Iterable[Airport], known: KnownRunways) -> tuple[Airport, ...]:
    """The airports, with the runways filled in where they list none."""

    def filled(airport: Airport) -> Airport:
        built_in = built_in_airports().get(airport.code)
        runways = airport.runways or known.get(built_in.icao if built_in else airport.code, ())
        return airport.model_copy(update={"runways": runways})

    return tuple(map(filled, airports))
