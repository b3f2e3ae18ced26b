"""A plan as a file: a workbook for people, CSV for tables, GeoJSON for maps."""

from collections.abc import Mapping
from datetime import datetime
from typing import Literal, NamedTuple, Protocol

from engine import Day, Plan
from repair_service.exports.geojson import plan_geojson
from repair_service.exports.legs import plan_csv
from repair_service.exports.workbook import plan_workbook

Suffix = Literal["xlsx", "csv", "geojson"]


class Writer(Protocol):
    def __call__(self, day: Day, plan: Plan, now: datetime | None = None) -> bytes:
        """Takes the day as it stood at the plan's `seq`, and any real clock's time."""


class Format(NamedTuple):
    media_type: str
    write: Writer


FORMATS: Mapping[str, Format] = {
    "xlsx": Format(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", plan_workbook
    ),
    "csv": Format("text/csv", plan_csv),
    "geojson": Format("application/geo+json", plan_geojson),
}
