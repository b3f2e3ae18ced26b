"""Tiny days that can be worked out by hand, as the documents that a user would send.

Airports A to F lie in a row on the equator. In calm air a leg takes 10 minutes and 30 more for
each step along the row: A to B is 40, A to C is 70. A minute aloft costs 30 (40 with an advanced
patient), and a minute of detention costs 5. Aircraft start at A at 08:00.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Json = dict[str, Any]

DAYS = Path(__file__).parent / "days"
DATE = "2027-01-12"
AIRPORTS = [{"code": code, "lat": 0, "lon": 1.998 * step} for step, code in enumerate("ABCDEF")]


def aircraft(id: str = "P1", base: str = "A", **changes: Any) -> Json:
    return {
        "id": id,
        "base": base,
        "start": "08:00",
        "level_of_care": "critical",
        "stretchers": 2,
        "escort_capacity": [2, 1],
        "airspeed_kt": 240,
        "fuel_cost_per_hour": 600,
        "charter_cost_per_hour": 1200,
        "advanced_charter_cost_per_hour": 1800,
        "detention_cost_per_hour": 300,
    } | changes


def request(id: str = "R1", origin: str = "B", destination: str = "C", **changes: Any) -> Json:
    return {"id": id, "origin": origin, "destination": destination} | changes


def closure(airport: str, start: str, until: str) -> Json:
    return {"airport": airport, "from": start, "until": until}


def day(
    requests: Iterable[Json] | None = None, fleet: Iterable[Json] | None = None, **changes: Any
) -> Json:
    """By default P1 takes R1 from B to C: A 08:00-08:40 B 09:10-09:50 C 10:20-11:30 A, for 4500."""
    return {
        "date": DATE,
        "timezone": "America/Toronto",
        "airports": AIRPORTS,
        "aircraft": [aircraft()] if fleet is None else list(fleet),
        "requests": [request()] if requests is None else list(requests),
    } | changes


def event(type: str, at: str, /, **fields: Any) -> Json:
    """Pass `id` where two events of one type share a minute."""
    return {"id": f"{type}@{at}", "type": type, "at": at} | fields


def sample_day(name: str) -> Json:
    return json.loads((DAYS / f"{name}.json").read_text(encoding="utf-8"))


def sample_events(name: str) -> list[Json]:
    lines = (DAYS / f"{name}.events.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]
