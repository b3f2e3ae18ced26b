"""A plan as flat records, one for each leg and one for each request left out."""

import csv
import io
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from engine import Day, Plan
from engine.assembly.outcomes import sourced_legs, unserved_patients
from engine.legs.travel import Travel
from engine.model.calendar import minute

_COLUMNS = (
    "kind", "aircraft", "leg", "from", "to", "takeoff", "landing", "minutes", "distance_nm",
    "patients", "frozen", "reason", "takeoff_source", "landing_source", "fuel_stop",
)  # fmt: skip


def leg_records(day: Day, plan: Plan, now: datetime | None) -> Iterator[dict[str, Any]]:
    travel = Travel(day)
    for aircraft, leg, takeoff_source, landing_source in sourced_legs(plan, now):
        yield {
            "kind": leg.kind,
            "aircraft": aircraft,
            "leg": leg.id,
            "from": leg.from_,
            "to": leg.to,
            "takeoff": leg.takeoff,
            "landing": leg.landing,
            "minutes": minute(leg.landing) - minute(leg.takeoff),
            "distance_nm": round(travel.distance_nm(leg.from_, leg.to)),
            "patients": leg.patients,
            "frozen": leg.frozen,
            "takeoff_source": takeoff_source,
            "landing_source": landing_source,
            "fuel_stop": leg.fuel_stop,
        }


def all_records(day: Day, plan: Plan, now: datetime | None) -> Iterator[dict[str, Any]]:
    """Times are ISO 8601. The unserved are listed too, so that no export hides a patient."""
    for leg in leg_records(day, plan, now):
        yield leg | {name: leg[name].isoformat() for name in ("takeoff", "landing")}
    for patient in unserved_patients(day, plan):
        yield {
            "kind": "unserved",
            "from": patient.airport,
            "to": patient.destination,
            "patients": (patient.request,),
            "reason": patient.message,
        }


def plan_csv(day: Day, plan: Plan, now: datetime | None = None) -> bytes:
    file = io.StringIO()
    writer = csv.DictWriter(file, _COLUMNS)
    writer.writeheader()
    for record in all_records(day, plan, now):
        writer.writerow({name: _csv_cell(value) for name, value in record.items()})
    text = file.getvalue()
    # Without the mark, Excel reads accents in its own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _csv_cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        value = "; ".join(value)
    # A spreadsheet would run such text as a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value
