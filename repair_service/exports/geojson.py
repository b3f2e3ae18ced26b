"""A plan as GeoJSON: a point for each airport, a line for each leg and each unserved request."""

import json
from datetime import datetime
from math import copysign
from typing import Any

from engine import Day, Plan
from repair_service.exports.legs import all_records
from repair_service.places import describe_airport


def plan_geojson(day: Day, plan: Plan, now: datetime | None = None) -> bytes:
    records = list(all_records(day, plan, now))
    used = {record[end] for record in records for end in ("from", "to")}
    airports = [describe_airport(each, day.date) for each in day.airports if each.code in used]
    position = {airport.code: [airport.lon, airport.lat] for airport in airports}
    features = [
        _feature("Point", position[a.code], {"kind": "airport", "code": a.code, "name": a.name})
        for a in airports
    ]
    features += (_feature(*_line(position[r["from"]], position[r["to"]]), r) for r in records)
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _line(start: list[float], end: list[float]) -> tuple[str, object]:
    """The short way round, cut in two where it crosses longitude 180 (RFC 7946, 3.1.9)."""
    (start_lon, start_lat), (end_lon, end_lat) = start, end
    if abs(end_lon - start_lon) <= 180:
        return "LineString", [start, end]
    edge = copysign(180, start_lon)
    if start_lon == edge:
        return "LineString", [[-edge, start_lat], end]
    if end_lon == -edge:
        return "LineString", [start, [edge, end_lat]]
    share = (edge - start_lon) / (end_lon + 2 * edge - start_lon)
    lat = start_lat + share * (end_lat - start_lat)
    return "MultiLineString", [[start, [edge, lat]], [[-edge, lat], end]]


def _feature(shape: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
