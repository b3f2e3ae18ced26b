"""A plan as a file: a workbook for people, CSV for tables, GeoJSON for maps."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

from engine import Day, Plan
from repair_service.exports.geojson import plan_geojson
from repair_service.exports.legs import plan_csv
from repair_service.exports.workbook import plan_workbook

Suffix = Literal["xlsx", "csv", "geojson"]


class Format(NamedTuple):
    media_type: str
    write: Callable[[Day, Plan], bytes]
    """Takes the day as it stood at the plan's `seq`."""


FORMATS: Mapping[str, Format] = {
    "xlsx": Format(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", plan_workbook
    ),
    "csv": Format("text/csv", plan_csv),
    "geojson": Format("application/geo+json", plan_geojson),
}
