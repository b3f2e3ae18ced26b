"""The change that the findings call for: as events, and as the day that they lead to."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from engine import Day
from engine.model.atlas import built_in_airports
from engine.model.day import Aircraft
from simulations.calibration.findings import Findings
from simulations.calibration.invoices import present_rates
from simulations.calibration.rates import ADVANCED, BY_DISTANCE, CALLOUT, HOURLY, LANDING
from simulations.calibration.settings import known_minutes

Json = dict[str, Any]
Values = dict[str, float]


@dataclass(frozen=True)
class Change:
    """New values alone."""

    rules: Values
    aircraft: Mapping[str, Values]
    airports: Mapping[str, Values]
    flight_times: list[Json]
    """No event sets these, so they are only in the day."""

    def events(self) -> list[Json]:
        """Their ids follow from the change, so that sending it twice applies it once."""
        events: list[Json] = [{"type": "rules_changed", "changes": self.rules}] * bool(self.rules)
        for kind, changed in (("aircraft", self.aircraft), ("airport", self.airports)):
            events += (
                {"type": f"{kind}_changed", kind: id, "changes": changed[id]} for id in changed
            )
        digest = sha256(json.dumps(events).encode()).hexdigest()[:8]
        return [{"id": f"calibrate-{digest}-{n}"} | event for n, event in enumerate(events, 1)]

    def applied_to(self, day: Day) -> Json:
        document = day.model_dump(mode="json", exclude_defaults=True)
        airports = {code: {"code": code} for code in self.airports}
        airports |= {airport["code"]: airport for airport in document.get("airports", ())}
        replaced = {(time["from"], time["to"]) for time in self.flight_times}
        kept = [t for t in document.get("flight_times", ()) if (t["from"], t["to"]) not in replaced]
        return document | {
            "aircraft": [each | self.aircraft.get(each["id"], {}) for each in document["aircraft"]],
            "airports": [each | self.airports.get(code, {}) for code, each in airports.items()],
            "rules": document.get("rules", {}) | self.rules,
            "flight_times": kept + self.flight_times,
        }


def proposed_change(findings: Findings) -> Change:
    rules: Values = {}
    if findings.proposal.settings.overhead_min != findings.present.overhead_min:
        rules["leg_overhead_min"] = findings.proposal.settings.overhead_min
    if (rule := findings.ground.rule) and rule.proposed_min != rule.present_min:
        rules["turnaround_min"] = rule.proposed_min
    aircraft = {id: values for id, values in _aircraft(findings) if values}
    return Change(rules, aircraft, _airports(findings), list(_flight_times(findings, aircraft)))


def _aircraft(findings: Findings) -> Iterator[tuple[str, Values]]:
    for at, airframe in enumerate(findings.legs.airframes):
        speed = {"airspeed_kt": float(findings.proposal.settings.airspeed_kt[at])}
        known = findings.proposal.airspeed_is_known[at]
        for shift in airframe.shifts:
            values = (speed if known else {}) | _rates(findings, at, shift)
            yield (
                shift.id,
                {name: new for name, new in values.items() if new != getattr(shift, name)},
            )
        if findings.day is None and known:
            yield from ((name, speed) for name in airframe.names)


def _rates(findings: Findings, airframe: int, shift: Aircraft) -> Values:
    """An invoice gives one hourly rate. Fuel stays as it is, and charter takes the rest."""
    minimum = findings.invoices.minimums.get(airframe)
    values = {"minimum_cost": minimum} if minimum else {}
    if (fitted := findings.invoices.rates.get(airframe)) is None:
        return values
    present = present_rates(shift)
    rates = dict.fromkeys(present, 0.0) | {ADVANCED: present[ADVANCED]}
    rates |= {name: round(rate.mean or 0, 2) for name, rate in fitted.charges.items()}
    margins = {name: rate.margin or 0 for name, rate in fitted.charges.items()}
    if all(abs(rates[name] - present[name]) <= margins.get(name, 0) for name in rates):
        return values
    fuel = min(shift.fuel_cost_per_hour, rates[HOURLY])
    charter = round(rates[HOURLY] - fuel, 2)
    return values | {
        "fuel_cost_per_hour": fuel,
        "charter_cost_per_hour": charter,
        "advanced_charter_cost_per_hour": max(0, round(charter + rates[ADVANCED], 2)),
        **{name: rates[name] for name in (BY_DISTANCE, LANDING, CALLOUT)},
    }


def _airports(findings: Findings) -> dict[str, Values]:
    changes = {code: {"landing_cost": fee} for code, fee in findings.invoices.fees.items()}
    listed = {a.code: a.turnaround_min for a in (findings.day.airports if findings.day else ())}
    for airport, found in findings.ground.airports.items():
        own = listed.get(airport.code)
        if found.proposed_min != own:
            changes.setdefault(airport.code, {})["turnaround_min"] = found.proposed_min
    return {code: values for code, values in changes.items() if _can_be_named(findings.day, code)}


def _flight_times(findings: Findings, changed: Mapping[str, Values]) -> Iterator[Json]:
    """Every aircraft of the day gets one. Any that had none would seem the faster on that route."""
    settings, legs = findings.proposal.settings, findings.legs
    for route, time in findings.proposal.known_times.items():
        origin, destination = legs.routes[route]
        if not all(_can_be_named(findings.day, code) for code in (origin, destination)):
            continue
        if findings.day:
            fleet = findings.day.aircraft
            speeds = {a.id: changed.get(a.id, {}).get("airspeed_kt", a.airspeed_kt) for a in fleet}
        else:
            flown_by = np.unique(legs.airframe[legs.route == route]).tolist()
            speeds = {legs.airframes[at].names[0]: settings.airspeed_kt[at] for at in flown_by}
        minutes = known_minutes(time, settings.overhead_min, np.array([*speeds.values()]))
        for id, own in zip(speeds, minutes, strict=True):
            yield {"from": origin, "to": destination, "minutes": int(own), "aircraft": id}


def _can_be_named(day: Day | None, code: str) -> bool:
    """An airstrip of some earlier day may be unknown to this one."""
    listed = {airport.code for airport in day.airports} if day else {code}
    return code in listed or code in built_in_airports()
