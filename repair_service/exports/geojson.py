"""A plan as GeoJSON: a point for each airport, a line for each leg and each unserved request."""

import json
from typing import Any

from engine import Day, Plan
from repair_service.api.places import describe_airport
from repair_service.exports.legs import all_records


def plan_geojson(day: Day, plan: Plan) -> bytes:
    records = list(all_records(day, plan))
    used = {record[end] for record in records for end in ("from", "to")}
    airports = [describe_airport(each, day.date) for each in day.airports if each.code in used]
    position = {airport.code: [airport.lon, airport.lat] for airport in airports}
    features = [
        _feature("Point", position[a.code], {"kind": "airport", "code": a.code, "name": a.name})
        for a in airports
    ]
    features += (
        _feature("LineString", [position[r["from"]], position[r["to"]]], r) for r in records
    )
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _feature(shape: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
